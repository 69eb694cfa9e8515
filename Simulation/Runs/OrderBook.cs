using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>The jobs that join, change and leave a run.</summary>
/// <param name="orders">Set in an endless run.</param>
internal sealed class OrderBook(Run run, OrderStream? orders)
{
    public const int WithdrawnJobsKept = 500;

    public OrderStream? Arrivals => orders;

    /// <summary>Those of which only the started part is left in the plan.</summary>
    public ImmutableHashSet<string> Cancelled { get; set; } = [];

    /// <inheritdoc cref="RunSnapshot.WithdrawnJobs"/>
    public ImmutableList<JobStatus>? WithdrawnJobs { get; set; }

    public void DropOpenWork(int job)
    {
        var id = run.Shop.Jobs[job].Id;
        var started = Enumerable.Range(0, run.Shop.Jobs[job].Route.Length)
            .LastOrDefault(index => !run.Floor.IsOpen(run.Shop.FirstOperationOf(job) + index), -1) + 1;
        var rest = run.Shop.Jobs[job] with { Due = null, Route = run.Shop.Jobs[job].Route[..started] };
        Cancelled = started == 0 ? Cancelled.Remove(id) : Cancelled.Add(id);
        if (started == 0 && orders is null)
        {
            var earlier = WithdrawnJobs ?? [];
            WithdrawnJobs = (earlier.Count < WithdrawnJobsKept ? earlier : earlier.RemoveAt(0))
                .Add(new JobStatus { Id = id, State = JobState.Cancelled, Release = rest.Release.Units, Weight = rest.Weight, End = run.Now.Units });
        }

        run.Record(new RunEvent { Kind = EventKind.JobCancelled, Job = id, Index = started });
        ChangeJobs(RescheduleCause.CancelledOrder, id, started == 0 ? run.Shop.Jobs.RemoveAt(job) : run.Shop.Jobs.SetItem(job, rest));
        run.PinBoard.DropSpent(run.Now);
        run.FinishIfDone();
    }

    public void Admit(Job job)
    {
        WithdrawnJobs = WithdrawnJobs?.RemoveAll(withdrawn => withdrawn.Id == job.Id);
        run.Record(new RunEvent { Kind = EventKind.JobAdded, Job = job.Id, Order = JobDocuments.Of(job, run.Shop) });
        ChangeJobs(RescheduleCause.NewOrder, job.Id, run.Shop.Jobs.Add(job));
    }

    public void ChangeJobs(RescheduleCause cause, string id, ImmutableArray<Job> jobs) =>
        run.Disturb(new Disturbance(cause, Job: id) { Shop = run.Shop.With(run.Shop.Machines, jobs) });

    public void TakeOrders()
    {
        while (orders?.NextAt <= run.Now)
        {
            var open = Enumerable.Range(0, run.Shop.Jobs.Length).Count(job => !run.Floor.IsComplete(job));
            if (orders.Take(run.Shop, open) is { } job)
            {
                // The new order overtakes any search, so the numbers may change.
                SweepFinishedJobs(despiteSearch: true);
                Admit(job);
            }
            else
            {
                run.Record(new RunEvent { Kind = EventKind.OrderTurnedAway });
            }
        }
    }

    /// <summary>In an endless run, finished jobs leave as soon as no search counts on their numbers.</summary>
    public void SweepFinishedJobs(bool despiteSearch = false)
    {
        if (orders is not { IsEndless: true } || (run.WantedSearch is not null && !despiteSearch))
        {
            return;
        }

        var finished = Enumerable.Range(0, run.Shop.Jobs.Length).Where(run.Floor.IsComplete).ToList();
        foreach (var job in finished)
        {
            var id = run.Shop.Jobs[job].Id;
            if (!Cancelled.Contains(id))
            {
                orders.CountFinished(run.Shop.Jobs[job],
                    Enumerable.Range(run.Shop.FirstOperationOf(job), run.Shop.Jobs[job].Route.Length).Max(operation => run.Plan.Slots[operation].End));
            }

            Cancelled = Cancelled.Remove(id);
            run.Recorder.Work.Forget(id);
            run.Record(new RunEvent { Kind = EventKind.JobLeft, Job = id });
        }

        if (finished.Count > 0)
        {
            run.Rescheduler.Sweep(run.Shop.With(run.Shop.Machines, [.. run.Shop.Jobs.Where((_, job) => !run.Floor.IsComplete(job))]), run.Now);
        }
    }
}
