using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Stochastic;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>A search that a run asks for. Whoever drives the run does it, and hands the result back with this id.</summary>
internal sealed record SearchRequest(int Id, Problem Problem, long Seed);

/// <summary>
/// The one path of every disturbance: mend the plan at once, ask for a search, and adopt its result if that is no
/// worse once fitted to what has started meanwhile. The run itself never searches.
/// </summary>
internal sealed class Rescheduler(Floor floor, Dispatcher dispatcher, Recorder recorder, PinBoard pins, Objective objective, long seed)
{
    private const int StoriesKept = 50;
    private const int MovesKept = 50;

    private static readonly ChangeTotals NoChanges = new(0, 0);

    private int disturbances;

    // The plan from before the first disturbance that no search has answered yet.
    private Schedule? undisturbed;

    // The plan as the journal has it. The dispatcher's is ahead of it once work has ended early.
    private Schedule told = dispatcher.Plan;

    public required RulesEdition Edition { get; set; }

    public ImmutableList<Reschedule> Stories { get; private set; } = [];

    /// <summary>Also of the reschedules that are no longer among the stories. Null under the first rules, whose checkpoints have no totals to go on from.</summary>
    public ChangeTotals? Changes { get => Edition == RulesEdition.First ? null : field ?? NoChanges; private set; }

    /// <inheritdoc cref="PlanBasis.Dispatched"/>
    public bool IsDispatched { get; private set; }

    /// <summary>The id of the search that the run is asking for, if it is.</summary>
    public int? WantedSearch => undisturbed is null ? null : disturbances;

    /// <summary>Only a price on change is a reason to wait for an old start.</summary>
    private bool StartsEarly => Edition > RulesEdition.First && objective.Stability == 0;

    public SavedRescheduling Save() =>
        new(disturbances, Stories, undisturbed, ReferenceEquals(told, dispatcher.Plan) ? null : told, Edition, IsDispatched) { Changes = Changes };

    public void Restore(SavedRescheduling saved)
    {
        (disturbances, Stories, undisturbed, told) = (saved.Disturbances, saved.Stories, saved.Undisturbed, saved.Told ?? dispatcher.Plan);
        (Edition, IsDispatched, Changes) = (saved.Edition, saved.IsDispatched, saved.Changes);
    }

    public void Disturb(Disturbance disturbance, SimTime now)
    {
        var totalsBefore = objective.Totals(floor.Shop, told);
        var before = disturbance.Shop is { } shop ? Reshape(shop, now) : dispatcher.Plan;
        if (floor.Crews is { } crews)
        {
            crews.Mend(now);
            recorder.FollowSetups();
        }

        var problem = Remaining(WithPins(before), now);
        var mended = disturbance.FreesTime || StartsEarly ? MovedUp(problem, problem.Current!, now) : Timetable.RightShift(problem, problem.Current!);
        if (!disturbance.IsSlight)
        {
            Pin[] released = [.. disturbance.Released, .. disturbance.CanBreakFreeze ? pins.ReleaseIfBroken(before, mended) : []];
            mended = StartsEarly && released.Length > 0 ? MovedUp(problem, problem.Current!, now) : mended;
            Tell(disturbance, released, problem.OpenCount == 0 ? null : disturbance.Shop is null ? before : WithoutNewcomers(before), totalsBefore, problem.Totals(mended), now);
        }

        var isQuiet = disturbance.Cause == RescheduleCause.MachineFree;
        Follow(mended, new RunEvent { Kind = EventKind.Shifted, Reschedule = disturbance.IsSlight ? null : disturbances, Quiet = isQuiet ? true : null }, now);
    }

    /// <summary>Takes jobs out that have ended, which disturbs nothing. No search may be under way, since the numbers change.</summary>
    public void Sweep(Shop shop, SimTime now) => dispatcher.Follow(Reshape(shop, now), now);

    /// <param name="hold">Operations due to start within this time stay fixed, because the clock goes on meanwhile.</param>
    public SearchRequest Prepare(SimTime now, SimTime hold, Uncertainty? uncertainty)
    {
        var until = SimTime.Max(now + hold, pins.FrozenUntil);
        var problem = Remaining(dispatcher.Plan, now).Fitted() with
        {
            TouchedJobs = [.. Unanswered().Select(story => story.Job is null ? null : floor.Shop.FindJob(story.Job)).OfType<int>()],
            StartsEarly = objective.Stability == 0,
            Uncertainty = uncertainty is null ? null : uncertainty with { HeldUntil = until, IsRoutine = Unanswered().All(story => IsRoutine(story.Cause)) },
        };
        return new SearchRequest(disturbances, until > now ? problem.HeldUntil(until) : problem, (long)RandomStream.For(seed, "search", disturbances).NextBits());
    }

    /// <summary>Under a dispatched plan, each machine that becomes free has its next work checked.</summary>
    public void Review(int freed, SimTime now)
    {
        if (IsDispatched && WantedSearch is null && dispatcher.Plan.Order.Any(floor.IsOpen))
        {
            Disturb(new Disturbance(RescheduleCause.MachineFree, floor.Shop.Machines[freed].Id), now);
        }
    }

    /// <param name="result">Null if the search failed.</param>
    public void Conclude(SearchResult? result, SimTime now)
    {
        var standing = dispatcher.Plan;
        var problem = Remaining(standing, now);
        var fitted = result is null ? standing : StartsEarly ? MovedUp(problem, result.Schedule, now) : Timetable.RightShift(problem, result.Schedule);
        var adopted = (!fitted.Slots.AsSpan().SequenceEqual(standing.Slots.AsSpan())
            || fitted.HasOtherCrews(standing))
            && (result is { Basis: not PlanBasis.Exact } || IsNoWorse(problem, fitted, standing));
        var switches = adopted && Edition > RulesEdition.First ? PlanChanges.Switches(floor, undisturbed!, standing, fitted, now) : [];
        var story = Stories[^1] with { Switches = switches.Count > 0 ? switches : null };
        var answer = new RunEvent { Kind = adopted ? EventKind.Planned : EventKind.Kept, Reschedule = disturbances, Quiet = story.IsQuiet ? true : null };
        if (adopted)
        {
            Planner.FireThroughNet(problem, fitted);
            Follow(fitted, answer, now);
        }
        else
        {
            recorder.Record(now, answer with { Totals = problem.Totals(standing) });
        }

        var after = problem.Totals(dispatcher.Plan);
        var moves = PlanChanges.Moves(floor, undisturbed!, dispatcher.Plan);
        Changes = Changes is { } sum ? new ChangeTotals(sum.Switches + switches.Count, sum.Moved + moves.Count) : null;
        (undisturbed, IsDispatched) = (null, result is null ? IsDispatched : result.Basis == PlanBasis.Dispatched);
        Stories = Stories.SetItem(Stories.Count - 1, story with
        {
            Outcome = result is null ? RescheduleOutcome.FellBack : adopted ? RescheduleOutcome.Adopted : RescheduleOutcome.Kept,
            WaitingAtEnd = problem.Totals(standing) is var waiting && waiting != story.Waiting ? waiting : null,
            After = after,
            ElapsedMs = result is null ? null : PlanDocuments.Milliseconds(result.Elapsed),
            Optimal = result is { Optimal: true } && after.Objective <= problem.Totals(result.Schedule).Objective,
            Moved = moves.Count,
            Moves = [.. moves.OrderBy(move => move.NewStart).Take(MovesKept)],
            JudgedByFutures = result is { Basis: not PlanBasis.Exact } ? true : null,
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

    private static bool IsRoutine(RescheduleCause cause) =>
        cause is RescheduleCause.MachineFree or RescheduleCause.EndedEarly or RescheduleCause.RanLong or RescheduleCause.LateStart;

    private void Tell(Disturbance disturbance, Pin[] released, Schedule? toSearchFrom, PlanTotals before, PlanTotals waiting, SimTime now)
    {
        if (WantedSearch is not null)
        {
            Stories = Stories.SetItem(Stories.Count - 1, Stories[^1] with { Outcome = RescheduleOutcome.Superseded });
        }

        // A check that switched no machine is not worth remembering.
        Stories = Stories is [.., { IsQuiet: true }] ? Stories.RemoveAt(Stories.Count - 1) : Stories;
        undisturbed = toSearchFrom is null ? null : undisturbed ?? toSearchFrom;
        Stories = (Stories.Count < StoriesKept ? Stories : Stories.RemoveAt(0)).Add(new Reschedule
        {
            Id = ++disturbances,
            At = now.Units,
            Cause = disturbance.Cause,
            Machine = disturbance.Machine,
            Job = disturbance.Job,
            Worker = disturbance.Worker,
            Dependants = disturbance.Dependants,
            HappenedAt = disturbance.HappenedAt?.Units,
            ExpectedEnd = disturbance.ExpectedEnd?.Units,
            Repair = disturbance.Repair,
            Estimated = disturbance.IsEstimate ? true : null,
            Released = released.Length > 0 ? released : null,
            Outcome = undisturbed is null ? RescheduleOutcome.NothingLeft : RescheduleOutcome.Searching,
            Before = before,
            Waiting = waiting,
            After = undisturbed is null ? waiting : null,
        });
        foreach (var pin in released)
        {
            recorder.Record(now, new RunEvent { Kind = EventKind.PinReleased, Pin = pin, Reschedule = disturbances });
        }
    }

    /// <summary>Gives the plan in the new numbers. New jobs go after all planned work, each step where it ends first.</summary>
    private Schedule Reshape(Shop shop, SimTime now)
    {
        var change = new Reshaping(floor.Shop, shop);
        floor.MoveTo(change, now);
        var plan = change.Carry(dispatcher.Plan, operation => new Slot(shop.Operations[operation].Alternatives[0].Machine, default, default));
        if (shop.Jobs.Length > 0 && change.OldJob(shop.Jobs.Length - 1) is null)
        {
            var problem = FloorProblem.Of(floor, plan, objective, pins.Machines, now);
            plan = Timetable.AppendGreedily(problem, operation => change.OldJob(shop.JobOf(operation)) is null);
        }

        told = change.Carry(told, _ => Slot.Unplanned);
        undisturbed = undisturbed is null ? null : change.Carry(undisturbed, _ => Slot.Unplanned);
        recorder.FollowSetups();
        return plan;
    }

    /// <summary>Nobody was promised the slots where a new order was put for the moment, so leaving them is no change.</summary>
    private Schedule WithoutNewcomers(Schedule plan) => plan with { Slots = [.. plan.Slots.Select((slot, operation) => told.Slots[operation].IsPlanned ? slot : Slot.Unplanned)] };

    private Schedule WithPins(Schedule plan) => pins.Machines.Where(pin => floor.IsOpen(pin.Key) && plan.Slots[pin.Key].Machine != pin.Value).Aggregate(
        plan, (pinned, pin) => pinned with { Slots = pinned.Slots.SetItem(pin.Key, pinned.Slots[pin.Key] with { Machine = pin.Value }) });

    private Problem Remaining(Schedule plan, SimTime now) => FloorProblem.Unfitted(floor, plan, objective, pins.Machines, now) with { Previous = undisturbed };

    private bool IsNoWorse(Problem problem, Schedule plan, Schedule standing) =>
        Edition == RulesEdition.First ? problem.Cost(plan) <= problem.Cost(standing) : problem.Standing(plan).CompareTo(problem.Standing(standing)) <= 0;

    private IEnumerable<Reschedule> Unanswered() => Stories.Reverse().TakeWhile(story => story.Outcome is RescheduleOutcome.Searching or RescheduleOutcome.Superseded);

    /// <summary>A held problem takes the setups and trips of the frozen stretch as done, so its plan is fitted to the real one again.</summary>
    private Schedule MovedUp(Problem problem, Schedule plan, SimTime now)
    {
        if (pins.FrozenUntil <= now)
        {
            return Timetable.Compact(problem, plan);
        }

        var shifted = Timetable.RightShift(problem, plan);
        return Timetable.RightShift(problem, Timetable.Compact((problem with { Current = shifted }).HeldUntil(pins.FrozenUntil), shifted));
    }

    private void Follow(Schedule plan, RunEvent change, SimTime now)
    {
        recorder.PlanChanged(change with { Totals = objective.Totals(floor.Shop, plan) }, told, plan, now);
        told = plan;
        dispatcher.Follow(plan, now);
    }
}
