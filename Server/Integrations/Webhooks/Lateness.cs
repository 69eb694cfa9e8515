using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Webhooks;

internal sealed record LateJob(string Id, double Due, double End);

/// <summary>
/// Follows a run's events, and says when a job turns late: when the plan first has it end after its due date.
/// A shifted plan that a search may still mend is not believed until that search is over.
/// </summary>
internal sealed class Lateness
{
    private readonly Shop original;
    private readonly Dictionary<string, Outlook> jobs = [];

    // The jobs that have changed since they were last judged.
    private HashSet<string> changed = [];
    private HashSet<string> late = [];
    private bool isSearching;

    /// <param name="saved">Null begins before the first event.</param>
    public Lateness(Shop original, SavedRun? saved)
    {
        this.original = original;
        if (saved is not null)
        {
            var shop = saved.Shop?.ApplyTo(original) ?? original;
            foreach (var (number, job) in shop.Jobs.Index())
            {
                var outlook = jobs[job.Id] = new Outlook(job.Due?.Units);
                for (var operation = shop.FirstOperationOf(number); operation <= shop.LastOperationOf(number); operation++)
                {
                    outlook.Steps[shop.IndexOf(operation)] = (saved.Plan.Slots[operation].Start.Units, saved.Plan.Slots[operation].End.Units);
                }
            }

            isSearching = saved.Rescheduling.Undisturbed is not null;
            Assume(jobs.Keys.Where(id => jobs[id].IsLate));
        }
    }

    public IReadOnlyCollection<string> Late => late;

    /// <summary>Takes these as the jobs that are known to be late.</summary>
    public void Assume(IEnumerable<string> known) => (late, changed) = ([.. known.Where(jobs.ContainsKey)], [.. jobs.Keys]);

    /// <summary>Gives the jobs that turn late with this event.</summary>
    public List<LateJob> Follow(RunEvent happening)
    {
        Note(happening);
        foreach (var step in happening.Operations ?? [])
        {
            Change(step.Job, job => job.Steps[step.Index] = (step.Start, step.End));
        }

        // An event that changes an order is followed by its plan.
        return happening.Kind is EventKind.Created or EventKind.Shifted or EventKind.Planned or EventKind.Kept or EventKind.Ended or EventKind.Finished ? Judge(happening.Time) : [];
    }

    private void Note(RunEvent happening)
    {
        switch (happening)
        {
            case { Kind: EventKind.Created }:
                jobs.Clear();
                original.Jobs.ToList().ForEach(job => jobs[job.Id] = new Outlook(job.Due?.Units));
                Assume([]);
                isSearching = false;
                break;
            case { Kind: EventKind.JobAdded, Job: { } id, Order: { } order }:
                jobs[id] = new Outlook(order.Due);
                break;
            case { Kind: EventKind.JobChanged, Job: { } id }:
                Change(id, job => job.Due = happening.Due);
                break;
            case { Kind: EventKind.JobCancelled or EventKind.JobLeft, Job: { } id }:
                jobs.Remove(id);
                late.Remove(id);
                changed.Remove(id);
                break;
            case { Kind: EventKind.Ended, Job: { } id, Index: { } index }:
                Change(id, job => job.Steps[index] = (job.Steps.GetValueOrDefault(index).Start, happening.At ?? happening.Time));
                break;
            case { Kind: EventKind.Shifted, Reschedule: not null }:
                isSearching = true;
                break;
            case { Kind: EventKind.Planned or EventKind.Kept or EventKind.Finished }:
                isSearching = false;
                break;
        }
    }

    private void Change(string id, Action<Outlook> change)
    {
        if (jobs.TryGetValue(id, out var job))
        {
            change(job);
            changed.Add(id);
        }
    }

    private List<LateJob> Judge(double now)
    {
        // No search can help a job whose last operation has begun, and when all have, none follows.
        var settled = changed.Where(id => !isSearching || jobs[id].LastStart < now).Order(StringComparer.Ordinal).ToList();
        changed.ExceptWith(settled);
        late.ExceptWith(settled.Where(id => !jobs[id].IsLate));
        return [.. settled.Where(id => jobs[id].IsLate && late.Add(id)).Select(id => new LateJob(id, jobs[id].Due!.Value, jobs[id].End))];
    }

    /// <summary>Of a job with branches, any operation may be the one that ends last.</summary>
    private sealed class Outlook(double? due)
    {
        public double? Due { get; set; } = due;

        public Dictionary<int, (double Start, double End)> Steps { get; } = [];

        public double LastStart => Steps.Values.Select(step => step.Start).DefaultIfEmpty().Max();

        public double End => Steps.Values.Select(step => step.End).DefaultIfEmpty().Max();

        public bool IsLate => End > Due;
    }
}
