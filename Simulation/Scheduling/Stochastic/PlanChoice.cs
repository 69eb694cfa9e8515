using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>One choice between the plan in force, a sequenced plan and a dispatched one.</summary>
internal sealed class PlanChoice
{
    private const int MostFutures = 160;
    private const int FewestFutures = 8;

    // As a simulated floor counts it: what it may do in each second of the budget, and needs for one operation in one future.
    private const double WorkPerSecond = 3e7;
    private const double WorkPerOperation = 120;

    private const double AllowanceForArrivals = 1.14;

    // The search aims this share of the time to a due date early: so much for each unit of variation, and at least so much with new orders.
    private const double SafetyShare = 0.65;
    private const double SafetyShareForArrivals = 0.12;

    // Of the price of its changes, for a better sequence. Each search builds on the last, so one that is turned down is work lost.
    private const double SequencePriceShare = 0.2;

    // A sequence is played unchanged, but on the floor it would be repaired. This share of what it loses by that is taken as real.
    private const double UnrepairedShare = 0.5;

    // Between two sequences, most of the difference that this makes is chance.
    private const double UnrepairedShareOfGain = 0.2;

    // New orders undo a sequence, so less of it is repaired.
    private const double UnrepairedShareWithArrivals = 0.9;

    // The way of planning that is in use gets so much benefit of the doubt, since a change of it moves much work.
    private const double Hysteresis = 0.2;

    // Of the budget, for a search that challenges dispatching.
    private const double ChallengeShare = 0.25;

    private readonly IPolicy search;
    private readonly Problem problem;
    private readonly Uncertainty uncertainty;
    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly long began;
    private readonly double work;
    private readonly bool mayDispatch;
    private readonly Futures futures;
    private readonly ExpectedCost cost;
    private readonly SwitchPrice price;

    public PlanChoice(IPolicy search, Problem problem, Uncertainty uncertainty, SearchOptions options, CancellationToken cancellation)
    {
        (this.search, this.problem, this.uncertainty, this.options, this.cancellation) = (search, problem, uncertainty, options, cancellation);
        (began, work) = (options.Clock.GetTimestamp(), (options.TimeLimit ?? options.Effort).TotalSeconds * WorkPerSecond);
        var affordable = (int)Math.Min(MostFutures, work / (WorkPerOperation * problem.OpenCount));

        // Where times hold, a sequence does better than dispatching, even with new orders.
        mayDispatch = affordable >= FewestFutures && problem.Shop.Rules.Variation > 0 && StochasticPolicy.GuardsDueDates(problem, uncertainty);
        var count = affordable >= FewestFutures && (problem.Shop.Rules.Variation > 0 || !uncertainty.Underway.IsEmpty) ? affordable : 1;
        futures = new Futures(problem.Shop, problem.Start, problem.Current, uncertainty, count, options.Seed, ExpectsOrders ? AllowanceForArrivals : 1);
        cost = new ExpectedCost(problem, uncertainty.Now);
        price = new SwitchPrice(problem, uncertainty, cost);
    }

    private bool ExpectsOrders => uncertainty.HasArrivals || uncertainty.IsRealFloor;

    private bool IsOver => cancellation.IsCancellationRequested || options.Clock.GetElapsedTime(began) >= options.TimeLimit / 2;

    public SearchResult Make()
    {
        if (!mayDispatch)
        {
            return Sequenced(share: 0.95).Result;
        }

        var rollout = new Rollout(problem, futures, cost, price);
        var dispatched = Found(rollout.Plan(done => done < work && !IsOver), PlanBasis.Dispatched);
        if (uncertainty.IsDispatched && (uncertainty.IsRoutine || IsOver))
        {
            return dispatched;
        }

        var ofDispatched = rollout.Costs.Average() + price.Of(dispatched.Schedule);
        var (sequenced, unchanged) = Sequenced(uncertainty.IsDispatched ? ChallengeShare : 0.8);
        var asPlanned = cost.Of(sequenced.Schedule.Slots.AsSpan());
        var unrepaired = (ExpectsOrders ? UnrepairedShareWithArrivals : UnrepairedShare)
            + (problem.Current is null ? 0 : uncertainty.IsDispatched ? Hysteresis : -Hysteresis);
        return ofDispatched < asPlanned + (unrepaired * (unchanged - asPlanned)) + price.Of(sequenced.Schedule) ? dispatched : sequenced;
    }

    /// <summary>The search's plan if its gain stands out, or else the plan in force; with its mean cost if it is followed unchanged.</summary>
    private (SearchResult Result, double Unchanged) Sequenced(double share)
    {
        var left = options.TimeLimit - options.Clock.GetElapsedTime(began);
        var budget = options with { Effort = options.Effort * share, TimeLimit = left < TimeSpan.Zero ? TimeSpan.Zero : left * share };
        var aim = WithSafetyTime();
        var found = search.Plan(aim, budget, cancellation);
        found = ReferenceEquals(aim, problem) ? found : Found(found.Schedule, PlanBasis.Sequenced) with { Steps = found.Steps };
        var (unchanged, repaired) = CostsOf(found.Schedule);
        if (problem.Current is not { } current || current == found.Schedule)
        {
            return (found, unchanged);
        }

        var standing = CostsOf(current);
        return PairedTest.CostsIfBetter(standing.Repaired, future => repaired[future], SequencePriceShare * price.Of(found.Schedule), price.StandardErrors / 2) is null
            ? (Found(current, PlanBasis.Exact) with { Steps = found.Steps }, standing.Unchanged)
            : (found, unchanged);
    }

    /// <summary>A search for planned times spends all slack, so it is given earlier due dates.</summary>
    private Problem WithSafetyTime()
    {
        if (!StochasticPolicy.GuardsDueDates(problem, uncertainty))
        {
            return problem;
        }

        // Where most jobs are late anyway, there is little slack to guard.
        var shop = problem.Shop;
        var late = problem.Current is { } plan ? cost.Jobs.Average(job => plan.EndOf(shop, job) > shop.Jobs[job].Due ? 1 : 0) : 0;
        var share = Math.Clamp(SafetyShare * shop.Rules.Variation * (1 - (0.75 * late)), uncertainty.HasArrivals ? SafetyShareForArrivals : 0, 0.5);
        var jobs = shop.Jobs.Select(job => job.Due - SimTime.Max(uncertainty.Now, job.Release) is { Ticks: > 0 } left
            ? job with { Due = job.Due - new SimTime((long)(share * left.Ticks)) }
            : job);
        return problem with { Net = new PetriNet(shop.With(shop.Machines, [.. jobs])) };
    }

    private (double Unchanged, double[] Repaired) CostsOf(Schedule plan)
    {
        var (floor, costs, asPlanned) = (new SimulatedFloor(futures, []), new double[futures.Count], cost.Of(plan.Slots.AsSpan()));
        for (var future = 0; future < costs.Length; future++)
        {
            floor.Follow(future, plan);
            costs[future] = cost.Of(floor);
        }

        return (costs.Average(), Array.ConvertAll(costs, unchanged => asPlanned + (UnrepairedShareOfGain * (unchanged - asPlanned))));
    }

    private SearchResult Found(Schedule plan, PlanBasis basis) => new(plan) { Basis = basis, Trace = [new(0, problem.Totals(plan).Objective)] };
}
