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
        var dependants = DependantsOf(job);
        var rest = WithoutOpenWork(job);
        var started = rest.Route.Length;
        Cancelled = started == 0 ? Cancelled.Remove(id) : Cancelled.Add(id);
        if (started == 0 && orders is null)
        {
            var earlier = WithdrawnJobs ?? [];
            WithdrawnJobs = (earlier.Count < WithdrawnJobsKept ? earlier : earlier.RemoveAt(0))
                .Add(new JobStatus { Id = id, State = JobState.Cancelled, Release = rest.Release.Units, Weight = rest.Weight, End = run.Now.Units });
        }

        run.Record(new RunEvent { Kind = EventKind.JobCancelled, Job = id, Index = started });
        AbandonPreparations(job);
        run.Dispatcher.Roster?.DismissIdle(run.Now);
        var jobs = started == 0 ? run.Shop.Jobs.RemoveAt(job) : run.Shop.Jobs.SetItem(job, rest);
        run.Disturb(new Disturbance(RescheduleCause.CancelledOrder, Job: id)
        {
            Shop = run.Shop.With(run.Shop.Machines, ImmutableArray.CreateRange(jobs, other => WithoutNeedOf(other, id))),
            Dependants = dependants.Count > 0 ? dependants : null,
        });
        run.PinBoard.DropSpent(run.Now);
        run.FinishIfDone();
    }

    /// <param name="families">All of them, if the job brings new ones.</param>
    public void Admit(Job job, ImmutableArray<string>? families = null)
    {
        var shop = families is { } all ? run.Shop.WithFamilies(all) : run.Shop;
        WithdrawnJobs = WithdrawnJobs?.RemoveAll(withdrawn => withdrawn.Id == job.Id);
        run.Record(new RunEvent { Kind = EventKind.JobAdded, Job = job.Id, Order = JobDocuments.Of(job, shop) });
        run.Disturb(new Disturbance(RescheduleCause.NewOrder, Job: job.Id) { Shop = shop.With(shop.Machines, shop.Jobs.Add(job)) });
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

    /// <summary>In an endless run, finished jobs leave as soon as no search counts on their numbers, and no assembly or setup on them.</summary>
    public void SweepFinishedJobs(bool despiteSearch = false)
    {
        if (orders is not { IsEndless: true } || (run.WantedSearch is not null && !despiteSearch))
        {
            return;
        }

        var finished = Enumerable.Range(0, run.Shop.Jobs.Length)
            .Where(job => run.Floor.IsComplete(job) && DependantsOf(job).Count == 0 && !OperationsOf(job).Any(HasOwnSetupUnderWay)).ToList();
        if (finished.Count > 0)
        {
            run.Dispatcher.Roster?.DismissIdle(run.Now);
        }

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
            run.Rescheduler.Sweep(run.Shop.With(run.Shop.Machines, [.. run.Shop.Jobs.Where((_, job) => finished.BinarySearch(job) < 0)]), run.Now);
        }
    }

    private static Job WithoutNeedOf(Job job, string id) => job.Route.Any(step => step.Needs.Contains(id))
        ? job with { Route = ImmutableArray.CreateRange(job.Route, step => step with { Needs = step.Needs.Remove(id) }) }
        : job;

    private IEnumerable<int> OperationsOf(int job) => Enumerable.Range(run.Shop.FirstOperationOf(job), run.Shop.Jobs[job].Route.Length);

    /// <summary>The operations of other jobs that need this one, and are not done.</summary>
    private List<OperationKey> DependantsOf(int job) => !run.Shop.Uses(ShopFeatures.Branches) ? [] :
    [
        .. OperationsOf(job).SelectMany(operation => run.Shop.Precedence.OutputsOf(operation).ToArray()).Select(link => run.Shop.Precedence.Links[link].To)
            .Where(operation => run.Shop.JobOf(operation) != job && !run.Floor.IsDone(operation)).Distinct().Order()
            .Select(operation => new OperationKey(run.Shop.Jobs[run.Shop.JobOf(operation)].Id, run.Shop.IndexOf(operation))),
    ];

    /// <summary>An open branch that lies before begun work counts as finished, so that the rest keeps its indices.</summary>
    private Job WithoutOpenWork(int job)
    {
        var (shop, begun) = (run.Shop, OperationsOf(job).Where(operation => !run.Floor.IsOpen(operation)).ToList());
        var skipped = OperationsOf(job).Where(operation => run.Floor.IsOpen(operation) && operation < begun.LastOrDefault(Floor.None))
            .Select(operation => new FinishedStep(shop.IndexOf(operation), shop.Operations[operation]));
        return shop.Jobs[job] with
        {
            Due = null,
            Route = [.. begun.Select(operation => shop.Operations[operation])],
            Finished = [.. shop.Jobs[job].Finished.Concat(skipped).OrderBy(step => step.Index)],
        };
    }

    /// <summary>Whether a machine is being set up for the operation with a worker, with tools or by its own time, and not only to its family.</summary>
    private bool HasOwnSetupUnderWay(int operation) => run.Floor.MachinesInSetupFor(operation).Any(machine => IsOwnSetup(operation, machine));

    private bool IsOwnSetup(int operation, int machine) =>
        run.Floor.Crews?[machine] is not null || run.Shop.Operations[operation] is { Tools.IsEmpty: false }
            || run.Shop.Operations[operation].ModeOn(machine).Setup is not null;

    /// <summary>A setup that only changes the machine's family goes on.</summary>
    private void AbandonPreparations(int job)
    {
        foreach (var operation in OperationsOf(job).Where(run.Floor.IsOpen))
        {
            foreach (var machine in run.Floor.MachinesInSetupFor(operation).Where(machine => IsOwnSetup(operation, machine)).ToList())
            {
                run.Recorder.Work.MoveSetupEnd(run.Shop.Machines[machine].Id, run.Now, lost: true);
                run.Recorder.Fired(run.Floor.AbandonSetup(machine, run.Now), run.Now);
            }

            run.Dispatcher.Tools?.Return(operation, run.Now);
        }
    }
}
