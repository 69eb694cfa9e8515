using System.Collections.Immutable;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

// Jobs that join, change and leave.
internal sealed partial class Run
{
    public const int WithdrawnJobsKept = 500;

    private ImmutableHashSet<string> cancelled = [];

    /// <inheritdoc cref="RunSnapshot.WithdrawnJobs"/>
    public ImmutableList<JobStatus>? WithdrawnJobs { get; private set; }

    /// <summary>Whether only the started part of this job is left in the plan.</summary>
    public bool IsCancelled(string job) => cancelled.Contains(job);

    /// <summary>A release in the past means now.</summary>
    public void AddJob(SimTime at, Job job) => Command(at, () =>
    {
        if (Shop.Jobs.Any(other => UserText.Canonical(other.Id) == UserText.Canonical(job.Id)))
        {
            throw Conflict($"The run has a job {UserText.Quote(job.Id)} already.");
        }

        if (Shop.Operations.Length + job.Route.Length > ShopLimits.Operations
            || Shop.Operations.Concat(job.Route).Sum(operation => operation.Alternatives.Length) > ShopLimits.Alternatives)
        {
            throw new RefusalException(Refusal.TooLarge, "With this job the run would have more operations than a shop may.");
        }

        Failures.RequireHope(job, Shop);
        Admit(job with { Release = SimTime.Max(job.Release, Now) });
    });

    /// <summary>What has started is finished and stays in the plan; the rest leaves it, and the job is never late.</summary>
    public void CancelJob(SimTime at, string id) => Command(at, () =>
    {
        DropOpenWork(OpenJobNamed(id));
        FireTimed();
    });

    /// <summary>Null leaves a value as it is.</summary>
    public void ChangeJob(SimTime at, string id, SimTime? due, double? weight) => Command(at, () =>
    {
        var job = OpenJobNamed(id);
        var changed = Shop.Jobs[job] with { Due = due ?? Shop.Jobs[job].Due, Weight = weight ?? Shop.Jobs[job].Weight };
        if (changed != Shop.Jobs[job])
        {
            recorder.Record(Now, new RunEvent { Kind = EventKind.JobChanged, Job = id, Due = changed.Due?.Units, Weight = changed.Weight });
            ChangeJobs(RescheduleCause.ChangedOrder, id, Shop.Jobs.SetItem(job, changed));
        }
    });

    private void DropOpenWork(int job)
    {
        var id = Shop.Jobs[job].Id;
        var started = Enumerable.Range(0, Shop.Jobs[job].Route.Length).LastOrDefault(index => !Floor.IsOpen(Shop.FirstOperationOf(job) + index), -1) + 1;
        var rest = Shop.Jobs[job] with { Due = null, Route = Shop.Jobs[job].Route[..started] };
        cancelled = started == 0 ? cancelled.Remove(id) : cancelled.Add(id);
        if (started == 0 && orders is null)
        {
            var earlier = WithdrawnJobs ?? [];
            WithdrawnJobs = (earlier.Count < WithdrawnJobsKept ? earlier : earlier.RemoveAt(0))
                .Add(new JobStatus { Id = id, State = JobState.Cancelled, Release = rest.Release.Units, Weight = rest.Weight, End = Now.Units });
        }

        recorder.Record(Now, new RunEvent { Kind = EventKind.JobCancelled, Job = id, Index = started });
        ChangeJobs(RescheduleCause.CancelledOrder, id, started == 0 ? Shop.Jobs.RemoveAt(job) : Shop.Jobs.SetItem(job, rest));
        pins.DropSpent(Now);
        FinishIfDone();
    }

    private void Admit(Job job)
    {
        WithdrawnJobs = WithdrawnJobs?.RemoveAll(withdrawn => withdrawn.Id == job.Id);
        recorder.Record(Now, new RunEvent { Kind = EventKind.JobAdded, Job = job.Id, Order = JobDocuments.Of(job, Shop) });
        ChangeJobs(RescheduleCause.NewOrder, job.Id, Shop.Jobs.Add(job));
    }

    private void ChangeJobs(RescheduleCause cause, string id, ImmutableArray<Job> jobs) =>
        rescheduler.Disturb(new Disturbance(cause, Job: id) { Shop = Shop.With(Shop.Machines, jobs) }, Now);

    private void TakeOrders()
    {
        while (orders?.NextAt <= Now)
        {
            var open = Enumerable.Range(0, Shop.Jobs.Length).Count(job => !Floor.IsComplete(job));
            if (orders.Take(Shop, open) is { } job)
            {
                // The new order overtakes any search, so the numbers may change.
                SweepFinishedJobs(despiteSearch: true);
                Admit(job);
            }
            else
            {
                recorder.Record(Now, new RunEvent { Kind = EventKind.OrderTurnedAway });
            }
        }
    }

    /// <summary>In an endless run, finished jobs leave as soon as no search counts on their numbers.</summary>
    private void SweepFinishedJobs(bool despiteSearch = false)
    {
        if (orders is null || (WantedSearch is not null && !despiteSearch))
        {
            return;
        }

        var finished = Enumerable.Range(0, Shop.Jobs.Length).Where(Floor.IsComplete).ToList();
        foreach (var job in finished)
        {
            var id = Shop.Jobs[job].Id;
            if (!cancelled.Contains(id))
            {
                orders.CountFinished(Shop.Jobs[job], Enumerable.Range(Shop.FirstOperationOf(job), Shop.Jobs[job].Route.Length).Max(operation => Plan.Slots[operation].End));
            }

            cancelled = cancelled.Remove(id);
            recorder.Work.Forget(id);
            recorder.Record(Now, new RunEvent { Kind = EventKind.JobLeft, Job = id });
        }

        if (finished.Count > 0)
        {
            rescheduler.Sweep(Shop.With(Shop.Machines, [.. Shop.Jobs.Where((_, job) => !Floor.IsComplete(job))]), Now);
        }
    }

    private int JobNamed(string id) => Shop.FindJob(id) ?? throw InputErrors.Only("job", UserText.Unknown("job", id, Shop.Jobs.Select(job => job.Id)));

    private int OpenJobNamed(string id) => JobNamed(id) is var job && !Floor.IsComplete(job) && !cancelled.Contains(id)
        ? job
        : throw Conflict($"Job {UserText.Quote(id)} is {(cancelled.Contains(id) ? "cancelled" : "done")}.");
}
