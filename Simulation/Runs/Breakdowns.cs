using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>Takes machines down, whether a draw, an operator or a signal says so, and remembers why and since when.</summary>
internal sealed class Breakdowns(Run run, FailureSource source)
{
    // Each new estimate adds half of the time so far, so this many reach about 25 times the first.
    public const int EstimatesInVirtualTime = 8;

    public FailureSource Source => source;

    public BusyWear Wear { get; } = new(run.Floor, source);

    public SimTime NextAt => SimTime.Min(source.NextAt, Wear.NextAt);

    /// <summary>By machine.</summary>
    public SimTime[] DownSince { get; } = new SimTime[run.Shop.Machines.Length];

    /// <summary>Those that only a report can bring back, and that virtual time has stopped estimating.</summary>
    public int MachinesGivenUp { get; set; }

    /// <summary>It changes only along with an event, since the journal keeps no input that led to none.</summary>
    public ImmutableSortedDictionary<int, SignalledFault> Signalled { get; set; } = ImmutableSortedDictionary<int, SignalledFault>.Empty;

    /// <summary>How much longer a repair is expected to last, once it has outlasted its estimate.</summary>
    public static SimTime FurtherRepair(SimTime mean, SimTime soFar) => new(Math.Max(1, Math.Max(mean.Ticks, soFar.Ticks) / 2));

    public void CountMachinesGivenUp() =>
        MachinesGivenUp = Enumerable.Range(0, DownSince.Length)
            .Count(machine => run.Floor[machine].Tally.Overdue >= EstimatesInVirtualTime && run.Floor.RealEnd(machine) == SimTime.Indefinite);

    public void TakeFailures()
    {
        while (!run.IsFinished && (source.NextAt <= run.Now ? source.TakeNext() : Wear.TakeDue(run.Now)) is { } failure)
        {
            Fail(failure.Machine, failure.Repair, failure.IsDrawn ? EstimateIfHidden(failure.Machine) : null);
        }
    }

    public Fault FailForDrawnTime(int machine) => Fail(machine, source.DrawManualRepair(machine), EstimateIfHidden(machine));

    /// <param name="repair">Null if only a report can end it.</param>
    /// <param name="estimate">What the plan goes by, if it may not know the repair.</param>
    /// <param name="since">When it failed, if a report says that this was before now.</param>
    public Fault Fail(int machine, SimTime? repair, SimTime? estimate, SimTime? since = null)
    {
        var (expected, at, floor) = (estimate ?? repair!.Value, since ?? run.Now, run.Floor);
        var hits = HitsOn(machine, at);
        var (isShared, crew) = (run.Shop.Machines[machine].IsShared, floor.Crews?[machine]);
        for (var position = 0; isShared && position < hits.Count; position++)
        {
            run.Recorder.Interrupted(floor.FailShared(hits[position], machine, at), hits[position], at);
        }

        DownSince[machine] = run.Floor[machine].Duty == Duty.Repair ? DownSince[machine] : at;
        var transition = floor.Fail(
            machine, at, SimTime.Max(run.Now, at + repair ?? SimTime.Indefinite), SimTime.Max(run.Now, at + expected),
            hits is [var only] && !isShared ? only : null);
        var fault = run.Recorder.Failed(transition, machine, repair, isKnown: estimate is null, hits, crew, at);
        var cancelled = run.OrderBook.Cancelled.IsEmpty ? null
            : hits.Where(hit => hit.LostFrom is not null).Select(hit => run.Shop.Jobs[run.Shop.JobOf(hit.Operation)].Id).Where(run.IsCancelled).ToHashSet();
        run.Disturb(new Disturbance(RescheduleCause.Fault, fault.Machine)
        {
            Shop = hits.Count == 0 ? null : WithWorkLeft(hits),
            HappenedAt = since,
            Repair = expected.Units,
            IsEstimate = estimate is not null,
            Released = repair is null ? run.PinBoard.ReleaseFrom(fault.Machine) : [],
        });
        foreach (var job in cancelled ?? Enumerable.Empty<string>())
        {
            // Nobody wants the lost work of a cancelled order done again.
            run.OrderBook.DropOpenWork(run.Shop.FindJob(job)!.Value);
        }

        return fault;
    }

    public void NoteSignalledFault(int machine, SimTime? repair) =>
        Signalled = Signalled.SetItem(machine, new SignalledFault(repair, run.Floor[machine].Tally.Repairs));

    public bool IsHeldBySignal(int machine) =>
        run.Floor[machine].Duty == Duty.Repair && Signalled.GetValueOrDefault(machine)?.RepairsBefore == run.Floor[machine].Tally.Repairs;

    private List<Hit> HitsOn(int machine, SimTime at)
    {
        List<Hit> hits = [];
        foreach (var operation in run.Floor[machine].Duty == Duty.Work ? run.Floor[machine].Operations : [])
        {
            if (!run.Floor.IsSuspended(operation))
            {
                hits.Add(Hit.Of(run.Floor, run.Plan, operation, machine, at));
            }
        }

        return hits;
    }

    /// <summary>Null if the shop stays as it is. Finished pieces stay done, and lost work is bound to its machine no more.</summary>
    private Shop? WithWorkLeft(List<Hit> hits)
    {
        var (shop, jobs) = (run.Shop, run.Shop.Jobs);
        foreach (var hit in hits.Where(hit => hit.Pieces > 0 || (hit.LostFrom is not null && shop.Operations[hit.Operation].RunningOn is not null)))
        {
            var (job, step) = (shop.JobOf(hit.Operation), shop.Operations[hit.Operation]);
            var rest = step.WithPiecesDone(step.PiecesDone + hit.Pieces) with { RunningOn = null };
            jobs = jobs.SetItem(job, jobs[job] with { Route = jobs[job].Route.SetItem(shop.PositionOf(hit.Operation), rest) });
        }

        return jobs == shop.Jobs ? null : shop.With(shop.Machines, jobs);
    }

    private SimTime? EstimateIfHidden(int machine) => source.Model.Settings.HideRepairs == true ? source.Model.RepairsOf(machine).Mean : null;
}
