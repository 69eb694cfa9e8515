using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling.Memetic.Evolution;
using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Scheduling.Memetic.Stability;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>A memetic algorithm: a small population, recombination, and a local search for each child. See docs/search.md.</summary>
internal sealed class MemeticPolicy(SearchParts parts = SearchParts.All) : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) => Search(problem, isHeld: null, options, cancellation);

    /// <param name="isHeld">By operation: the open ones that keep the machine and the start of the current plan.</param>
    public static SearchResult Plan(Problem problem, bool[]? isHeld, SearchOptions options, CancellationToken cancellation) =>
        new MemeticPolicy().Search(problem, isHeld, options, cancellation);

    private SearchResult Search(Problem problem, bool[]? isHeld, SearchOptions options, CancellationToken cancellation) =>
        LevelByLevel.Plan(problem, options, (level, ceilings, limits, isLast) =>
            new MemeticPolicy(isLast ? parts : parts & ~SearchParts.StabilityPass).SearchLevel(level, isHeld, ceilings, limits, cancellation));

    private SearchResult SearchLevel(Problem problem, bool[]? isHeld, (ObjectiveKind, double)[] ceilings, SearchOptions options, CancellationToken cancellation)
    {
        var began = options.Clock.GetTimestamp();
        if (problem.OpenCount == 0 || IsOver())
        {
            return AsItIs(problem);
        }

        var flat = new FlatProblem(problem, isHeld, ceilings);
        using var budget = new Budget(flat, IsOver() ? 0 : LowerBounds.Cost(flat), options, began, cancellation, parts);
        if (IsOver())
        {
            return AsItIs(problem);
        }

        var random = RandomStream.For(options.Seed, "start");
        var start = problem.Current is { } current ? Individual.From(flat, current)
            : PriorityTuning.Suits(flat) ? new PriorityTuning(flat).First()
            : new Construction(flat).Build(noise: 0, ref random);
        var startObjective = problem.Current is null ? Math.Round(start.Cost / SimTime.TicksPerUnit, 6) : problem.Totals(problem.Current).Objective;
        var isPriced = problem is { Previous: not null, Objective.Stability: > 0 };
        var best = new Incumbent(start, startObjective, budget, options.Progress, isProvisional: isPriced);
        Evolve(flat, start, best, budget, options.Seed);
        var schedule = MostStable(flat, start, best, budget, options.Seed);
        var result = best.Finish(schedule, problem.Totals(schedule).Objective);
        return isPriced ? result with { Optimal = problem.Cost(schedule) <= Math.Round(budget.LowerBound / SimTime.TicksPerUnit, 6) } : result;

        bool IsOver() => problem.Current is not null && (cancellation.IsCancellationRequested || Budget.Deadline(problem, options) <= TimeSpan.Zero);
    }

    private static SearchResult AsItIs(Problem problem)
    {
        var plan = problem.Current ?? Timetable.Build(problem, [], [], keepStarts: false);
        return new SearchResult(plan) { Optimal = problem.OpenCount == 0, Trace = [new(0, problem.Totals(plan).Objective)] };
    }

    private void Evolve(FlatProblem problem, Individual start, Incumbent best, Budget budget, long seed)
    {
        var (population, searches) = (new Population(budget.PopulationSize), new LocalSearches(problem, parts, budget.Threads));
        var (crossesOrders, stagnation) = (OrderCrossover.Suits(problem), new Stagnation(budget.StagnationLimit));
        for (var born = 0L; !best.IsOptimal && !budget.IsSpent; born += budget.Offspring)
        {
            var children = budget.Generation((thread, number, quota) =>
            {
                var random = RandomStream.For(seed, "child", born + number);
                var child = !parts.HasFlag(SearchParts.Population) ? best.Plan
                    : population.IsFull ? Breed(problem, population, crossesOrders, ref random)
                    : FirstMember(problem, start, born + number, budget, quota, ref random);

                // The current plan may hold a good choice of machines that no rule finds, so one member goes on from it.
                var goesOn = born + number == 0 && problem.Source.Current is not null && budget.Offspring > 1;
                child = population.IsFull || goesOn ? child : searches.Tune(child, quota, ref random);
                return searches.Improve(double.IsFinite(child.Cost) ? child : best.Plan, born + number, thread, quota, random);
            });
            children.ForEach(best.Offer);
            population.SelectSurvivors(children, parts.HasFlag(SearchParts.Spacing) ? budget.Fraction : 1);
            population = stagnation.HasSetIn(children) ? new Population(budget.PopulationSize) : population;
        }
    }

    private Individual Breed(FlatProblem problem, Population population, bool crossesOrders, ref RandomStream random)
    {
        var (mother, father) = population.SelectParents(ref random);
        return !parts.HasFlag(SearchParts.Recombination) ? mother
            : crossesOrders && random.Next(4) > 0 ? OrderCrossover.Recombine(problem, mother, father, ref random)
            : JobCrossover.Recombine(problem, mother, father, ref random);
    }

    /// <summary>A member of the first population: the start, and then plans built with ever more noise.</summary>
    private Individual FirstMember(FlatProblem problem, Individual start, long serial, Budget budget, WorkQuota quota, ref RandomStream random)
    {
        var isWarm = parts.HasFlag(SearchParts.WarmStart);
        var member = (serial == 0 || (problem.HasResources && budget.IsTight)) && isWarm
            ? start : new Construction(problem).Build(Math.Min(1, serial / 8.0), ref random);
        member = budget.IsTight ? RuleSeeding.OrCheaper(problem, member, quota) : member;
        return isWarm && (budget.IsTight || problem.ChangeIsDear) && start.Cost < member.Cost ? start : member;
    }

    /// <summary>The cheapest plan; of those the best in the other figure, and then the nearest to the previous one. The current plan wins a tie.</summary>
    private static Schedule MostStable(FlatProblem flat, Individual start, Incumbent incumbent, Budget budget, long seed)
    {
        var (problem, best) = (flat.Source, incumbent.Plan);
        var plans = budget.CanStabilise
            ? budget.FinalPass(incumbent.IsOptimal, (number, quota) => flat.Price is { } price
                ? new PricedStabilityPass(flat, problem.Previous!, price)
                    .Improve(number % 2 == 0 ? start : best, quota, RandomStream.For(seed, "priced stability", number))
                : new StabilityPass(flat, problem.Previous).Improve(best, incumbent.IsOptimal, quota, RandomStream.For(seed, "stability", number)))
            : [best == start && budget.IsCancelled && problem.Current is { } current ? current : best.ToSchedule(flat)];
        if (flat.HasResources)
        {
            // A pass that lets work wait may hand it to other workers, and so lose what the search has won.
            plans = [.. plans.Append(best.ToSchedule(flat)).Where(flat.Admits)];
        }

        var stablest = problem.Current ?? plans[0];
        foreach (var plan in plans)
        {
            stablest = Standing(plan).CompareTo(Standing(stablest)) < 0 ? plan : stablest;
        }

        return (problem.StartsEarly || problem.Current is null) && !budget.IsCancelled ? WithGapsFilled(flat, stablest) : stablest;

        (Score, int, long) Standing(Schedule plan)
        {
            var score = problem.Standing(plan);
            var change = problem.Previous is null ? default : plan.ChangeFrom(problem.Previous);
            var deviation = problem is { StartsEarly: true, Previous: { } previous }
                ? plan.OvertakenSince(previous, flat.MachineCount)
                : change.StartShift.Ticks;
            var goodEnough = Math.Round((flat.OtherFigure?.GoodEnough ?? 0) / SimTime.TicksPerUnit, 6);
            return (score with { OtherFigure = Math.Max(score.OtherFigure, goodEnough) }, change.Moved, deviation);
        }
    }

    private static Schedule WithGapsFilled(FlatProblem flat, Schedule plan)
    {
        if (flat.HasResources)
        {
            return plan;
        }

        var early = Individual.From(flat, plan);
        var filled = new Construction(flat).FillGaps(early);
        return filled != early && filled.ToSchedule(flat) is var better
            && (flat.Source.Objective.TieBreakers.IsEmpty || flat.Source.Standing(better).CompareTo(flat.Source.Standing(plan)) <= 0) ? better : plan;
    }
}
