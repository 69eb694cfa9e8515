using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Scheduling.Stochastic;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>What a run expects to depart from its plan. It goes by the settings and by what has been seen, never by what has been drawn.</summary>
internal static class Outlook
{
    // A shadow run's first guess of the rate of new orders weighs as much as so many that it has seen.
    private const int OrdersOfTheFirstGuess = 3;

    // After so many mean gaps with no order, they are taken to have stopped.
    private const int GapsOfSilence = 4;

    private const double MostDowntime = 0.5;

    /// <summary>Null if nothing is uncertain.</summary>
    public static Uncertainty? AtStart(RunSetup setup) => Of(setup, setup.Shop, setup.Failures, SimTime.Zero, ordersSeen: 0);

    /// <inheritdoc cref="AtStart"/>
    public static Uncertainty? Of(Run run, SimTime now) => Of(run.Setup, run.Shop, run.Failures, now, run.IsShadow ? AddedOrders(run).Count() : 0) is { } known
        ? known with
        {
            Underway = [.. Enumerable.Range(0, run.Shop.Machines.Length).Select(machine => UnderwayOn(run, machine, now)).OfType<Underway>()],
            IsDispatched = run.Rescheduler.IsDispatched,
            ChoosesAhead = !run.IsShadow && run.Clock is { Mode: ClockMode.Real, Paused: false },
        }
        : null;

    /// <summary>By job: its median end. Null if that is its planned one.</summary>
    public static SimTime[]? ExpectedEnds(Run run)
    {
        // As of the latest firing or disturbance, since a snapshot changes only with an event.
        var now = SimTime.FromUnits(run.Reschedules is [.., var latest] ? latest.At : 0);
        foreach (var tally in run.Floor.Tallies)
        {
            now = SimTime.Max(now, tally.Since);
        }

        return Ahead(run, now) is { } prospect ? Scheduling.Stochastic.ExpectedEnds.Of(prospect) : null;
    }

    /// <summary>Null if nothing is uncertain, or if all work has started.</summary>
    public static Prospect? Ahead(Run run, SimTime now)
    {
        if (run.IsFinished || Of(run, now) is not { } uncertainty
            || FloorProblem.Of(run.Floor, run.Plan, run.Setup.Objective, run.PinBoard.Machines, now) is not { OpenCount: > 0 } problem)
        {
            return null;
        }

        var mayDispatch = run.Setup.Policy is StochasticPolicy && run.Setup.Objective.Stability == 0 && StochasticPolicy.GuardsDueDates(problem, uncertainty);
        var conduct = uncertainty.IsDispatched ? Conduct.DispatchesByDueDates
            : run.Setup.Policy is RulePolicy ? Conduct.DispatchesByPlan
            : mayDispatch ? Conduct.Either
            : Conduct.KeepsOrder;
        ImmutableArray<Job> types = [.. (run.Setup.FollowsRealFloor ? run.Shop : run.Setup.Shop).Jobs
            .Where(job => job.Route.All(step => step.Needs.IsEmpty)).Select(job => OrderStream.Afresh(job, run.Shop))];
        return new Prospect(problem, uncertainty, conduct, OrderGap(run, now), types);
    }

    private static Uncertainty? Of(RunSetup setup, Shop shop, FailureModel failures, SimTime now, int ordersSeen)
    {
        var isShadow = setup.Settings.Shadow;
        var downtime = Enumerable.Range(0, shop.Machines.Length).Select(machine =>
            (isShadow ? shop.Machines[machine].Failures?.Mtbf : failures.UptimesOf(machine)?.Mean) is { } uptime && failures.RepairsOf(machine).Mean.Units is var repair
                ? Math.Min(MostDowntime, repair / (uptime + repair))
                : 0).ToImmutableArray();
        var hasArrivals = setup.Settings.Arrivals is not null || ordersSeen >= OrdersOfTheFirstGuess;
        return shop.Rules.Variation > 0 || hasArrivals || failures.IsOn || downtime.Any(share => share > 0)
            ? new Uncertainty(now) { Downtime = downtime, HasArrivals = hasArrivals, IsRealFloor = isShadow, Steadiness = setup.Settings.Steadiness }
            : null;
    }

    private static IEnumerable<Job> AddedOrders(Run run) => run.Shop == run.Setup.Shop ? [] : run.Shop.Jobs.Where(job => run.Setup.Shop.FindJob(job.Id) is null);

    /// <summary>A real floor goes on getting orders. Until it has seen some, Little's law gives their rate from the first orders' lead times.</summary>
    private static SimTime? OrderGap(Run run, SimTime now)
    {
        if (!run.Setup.FollowsRealFloor)
        {
            return run.Setup.Settings.Arrivals is { } arrivals ? SimTime.FromUnits(arrivals.Every) : null;
        }

        var rate = run.Setup.Shop.Jobs.Sum(job => job.Release == SimTime.Zero && job.Due is { Ticks: > 0 } due ? 1 / due.Units : 0);
        var seen = AddedOrders(run).Select(job => SimTime.Min(job.Release, now)).ToList();
        var gap = rate > 0 ? (now.Units + (OrdersOfTheFirstGuess / rate)) / (seen.Count + OrdersOfTheFirstGuess) : now.Units / seen.Count;
        return gap is > 0 and < SimTime.MaxUnits && (now - seen.DefaultIfEmpty().Max()).Units < GapsOfSilence * gap ? SimTime.FromUnits(gap) : null;
    }

    private static Underway? UnderwayOn(Run run, int machine, SimTime now)
    {
        var (shop, view) = (run.Shop, run.Floor[machine]);
        if (view is { Duty: Duty.Repair, IsSuspended: false } && run.FaultLog.HasUnknownEnd(shop.Machines[machine].Id))
        {
            return new Underway(machine, Floor.None, run.Failures.RepairsOf(machine), now - run.Breakdowns.DownSince[machine]);
        }

        if (view.Duty != Duty.Work || view.Operation == Floor.None || shop.Rules.Variation == 0)
        {
            return null;
        }

        var (calendar, start) = (run.Floor.HoursOf(machine), run.Plan.Slots[view.Operation].Start);
        var (planned, done) = (shop.Operations[view.Operation].DurationOn(machine), calendar.WorkBetween(start, now));

        // Work with another length than planned has had the floor's word on what is left, unless a shadow run has only guessed it.
        var isOpenEnded = calendar.WorkBetween(start, view.ExpectedEnd) == planned || (run.IsShadow && done > planned && view.ExpectedEnd - now <= done);
        return isOpenEnded && planned > SimTime.Zero ? new Underway(machine, view.Operation, LogNormalTime.WithMean(planned.Units, planned.Units * shop.Rules.Variation), done) : null;
    }
}
