using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>A search that a run asks for. Whoever drives the run does it, and hands the result back with this id.</summary>
internal sealed record SearchRequest(int Id, Problem Problem, long Seed);

internal sealed record Disturbance(RescheduleCause Cause, string? Machine = null, double? Repair = null);

/// <summary>
/// The one path of every disturbance: mend the plan at once, ask for a search, and adopt its result if that is no
/// worse once fitted to what has started meanwhile. The run itself never searches.
/// </summary>
internal sealed class Rescheduler(Floor floor, Dispatcher dispatcher, Recorder recorder, Objective objective, long seed)
{
    private const int StoriesKept = 50;
    private const int MovesKept = 50;

    private int disturbances;

    // The plan from before the first disturbance that no search has answered yet.
    private Schedule? undisturbed;

    public ImmutableList<Reschedule> Stories { get; private set; } = [];

    /// <summary>The id of the search that the run is asking for, if it is.</summary>
    public int? WantedSearch => undisturbed is null ? null : disturbances;

    public void Disturb(Disturbance disturbance, SimTime now)
    {
        var before = dispatcher.Plan;
        var problem = Remaining(now);
        var mended = disturbance.Cause == RescheduleCause.EarlyRepair ? Timetable.Compact(problem, before) : problem.Current!;
        if (WantedSearch is not null)
        {
            Stories = Stories.SetItem(Stories.Count - 1, Stories[^1] with { Outcome = RescheduleOutcome.Superseded });
        }

        undisturbed = problem.OpenCount == 0 ? null : undisturbed ?? before;
        var waiting = problem.Totals(mended);
        Stories = (Stories.Count < StoriesKept ? Stories : Stories.RemoveAt(0)).Add(new Reschedule
        {
            Id = ++disturbances,
            At = now.Units,
            Cause = disturbance.Cause,
            Machine = disturbance.Machine,
            Repair = disturbance.Repair,
            Outcome = undisturbed is null ? RescheduleOutcome.NothingLeft : RescheduleOutcome.Searching,
            Before = problem.Totals(before),
            Waiting = waiting,
            After = undisturbed is null ? waiting : null,
        });
        Follow(mended, EventKind.Shifted, now);
    }

    /// <param name="hold">Operations due to start within this time stay fixed, because the clock goes on meanwhile.</param>
    public SearchRequest Prepare(SimTime now, SimTime hold)
    {
        var problem = Remaining(now) with { Previous = undisturbed };
        return new SearchRequest(
            disturbances,
            hold > SimTime.Zero ? problem.HeldUntil(now + hold) : problem,
            (long)RandomStream.For(seed, "search", disturbances).NextBits());
    }

    /// <param name="result">Null if the search failed.</param>
    public void Conclude(SearchResult? result, SimTime now)
    {
        var standing = dispatcher.Plan;
        var problem = Remaining(now);
        var fitted = result is null ? standing : Timetable.RightShift(problem, result.Schedule);
        var adopted = problem.Totals(fitted).Objective <= problem.Totals(standing).Objective && !fitted.Slots.SequenceEqual(standing.Slots);
        if (adopted)
        {
            Planner.FireThroughNet(problem, fitted);
            Follow(fitted, EventKind.Planned, now);
        }
        else
        {
            recorder.Record(now, new RunEvent { Kind = EventKind.Kept, Reschedule = disturbances, Totals = problem.Totals(standing) });
        }

        var after = problem.Totals(dispatcher.Plan);
        var moves = MovesBetween(undisturbed!, dispatcher.Plan);
        undisturbed = null;
        Stories = Stories.SetItem(Stories.Count - 1, Stories[^1] with
        {
            Outcome = result is null ? RescheduleOutcome.FellBack : adopted ? RescheduleOutcome.Adopted : RescheduleOutcome.Kept,
            After = after,
            ElapsedMs = result is null ? null : PlanDocuments.Milliseconds(result.Elapsed),
            Optimal = result is { Optimal: true } && after.Objective <= problem.Totals(result.Schedule).Objective,
            Moved = moves.Count,
            Moves = [.. moves.OrderBy(move => move.NewStart).Take(MovesKept)],
            Progress = result?.Trace ?? [],
        });
    }

    /// <summary>The work ended before the search did.</summary>
    public void Abandon()
    {
        if (WantedSearch is not null)
        {
            undisturbed = null;
            Stories = Stories.SetItem(Stories.Count - 1, Stories[^1] with { Outcome = RescheduleOutcome.NothingLeft, After = Stories[^1].Waiting });
        }
    }

    private Problem Remaining(SimTime now)
    {
        var upAt = new SimTime[floor.Shop.Machines.Length];
        for (var machine = 0; machine < upAt.Length; machine++)
        {
            upAt[machine] = floor.StateOf(machine) == MachineState.Down ? floor.EndOfState(machine) : now;
        }

        return Problem.Remaining(floor.Net, objective, dispatcher.Plan, now, floor.FirstOpen, upAt);
    }

    private void Follow(Schedule plan, EventKind kind, SimTime now)
    {
        var happening = new RunEvent { Kind = kind, Reschedule = disturbances, Totals = objective.Totals(floor.Shop, plan) };
        recorder.PlanChanged(happening, dispatcher.Plan, plan, now);
        dispatcher.Follow(plan);
    }

    private List<MovedOperation> MovesBetween(Schedule old, Schedule plan) =>
    [
        .. from operation in plan.Order
           where plan.Slots[operation].Machine != old.Slots[operation].Machine
           let was = old.Slots[operation].ToOperation(floor.Shop, operation)
           let now = plan.Slots[operation].ToOperation(floor.Shop, operation)
           select new MovedOperation(now.Job, now.Index, was.Machine, now.Machine, was.Start, now.Start),
    ];
}
