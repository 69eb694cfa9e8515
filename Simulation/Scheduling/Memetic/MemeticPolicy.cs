using PetNMA.Shared.Plans;
using PetNMA.Simulation.Objectives;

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
            new MemeticPolicy(isLast ? parts : parts & ~SearchParts.Calming).SearchLevel(level, isHeld, ceilings, limits, cancellation));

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
        var start = problem.Current is { } current ? Individual.From(flat, current) : new Construction(flat).Build(noise: 0, ref random);
        var startObjective = problem.Current is null ? Math.Round(start.Cost / SimTime.TicksPerUnit, 6) : problem.Totals(problem.Current).Objective;
        var isPriced = problem is { Previous: not null, Objective.Stability: > 0 };
        var best = new Incumbent(start, startObjective, budget, options.Progress, isProvisional: isPriced);
        Evolve(flat, start, best, budget, options.Seed);
        var schedule = Calmest(flat, start, best, budget, options.Seed);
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
        var (population, nursery) = (new Population(budget.PopulationSize), new Nursery(problem, parts, budget.Threads));
        var (splices, stagnation) = (Splice.Suits(problem), new Stagnation(budget.Patience));
        for (var born = 0L; !best.IsOptimal && !budget.IsSpent; born += budget.Brood)
        {
            var children = budget.Generation((thread, number, stint) =>
            {
                var random = RandomStream.For(seed, "child", born + number);
                var child = !parts.HasFlag(SearchParts.Population) ? best.Plan
                    : population.IsFull ? Breed(problem, population, splices, ref random)
                    : Found(problem, start, born + number, budget, stint, ref random);

                // The current plan may hold a good choice of machines that no rule finds, so one founder goes on from it.
                var goesOn = born + number == 0 && problem.Source.Current is not null && budget.Brood > 1;
                child = population.IsFull || goesOn ? child : nursery.Tune(child, stint, ref random);
                return nursery.Improve(double.IsFinite(child.Cost) ? child : best.Plan, born + number, thread, stint, random);
            });
            children.ForEach(best.Offer);
            population.SelectSurvivors(children, parts.HasFlag(SearchParts.Spacing) ? budget.Fraction : 1);
            population = stagnation.HasSetIn(children) ? new Population(budget.PopulationSize) : population;
        }
    }

    private Individual Breed(FlatProblem problem, Population population, bool splices, ref RandomStream random)
    {
        var (mother, father) = population.SelectParents(ref random);
        return !parts.HasFlag(SearchParts.Recombination) ? mother
            : splices && random.Next(4) > 0 ? Splice.Recombine(problem, mother, father, ref random)
            : Crossover.Recombine(problem, mother, father, ref random);
    }

    /// <summary>A member of the first population: the start, and then plans built with ever more noise.</summary>
    private Individual Found(FlatProblem problem, Individual start, long serial, Budget budget, Stint stint, ref RandomStream random)
    {
        var isWarm = parts.HasFlag(SearchParts.WarmStart);
        var founder = serial == 0 && isWarm ? start : new Construction(problem).Build(Math.Min(1, serial / 8.0), ref random);
        founder = budget.IsTight ? RuleFounders.OrCheaper(problem, founder, stint) : founder;
        return isWarm && (budget.IsTight || problem.ChangeIsDear) && start.Cost < founder.Cost ? start : founder;
    }

    /// <summary>The cheapest plan; of those the best in the other figure, and then the nearest to the previous one. The current plan wins a tie.</summary>
    private static Schedule Calmest(FlatProblem flat, Individual start, Incumbent incumbent, Budget budget, long seed)
    {
        var (problem, best) = (flat.Source, incumbent.Plan);
        var plans = budget.CanCalm
            ? budget.Finale(incumbent.IsOptimal, (number, stint) => flat.Price is { } price
                ? new Bargaining(flat, problem.Previous!, price).Settle(number % 2 == 0 ? start : best, stint, RandomStream.For(seed, "bargaining", number))
                : new Calming(flat, problem.Previous).Calm(best, incumbent.IsOptimal, stint, RandomStream.For(seed, "calming", number)))
            : [best == start && budget.IsCancelled && problem.Current is { } current ? current : best.ToSchedule(flat)];
        var calmest = problem.Current ?? plans[0];
        foreach (var plan in plans)
        {
            calmest = Standing(plan).CompareTo(Standing(calmest)) < 0 ? plan : calmest;
        }

        return (problem.StartsEarly || problem.Current is null) && !budget.IsCancelled ? WithGapsFilled(flat, calmest) : calmest;

        (Score, int, long) Standing(Schedule plan)
        {
            var score = problem.Standing(plan);
            var change = problem.Previous is null ? default : plan.ChangeFrom(problem.Previous);
            var unrest = problem is { StartsEarly: true, Previous: { } previous } ? plan.OvertakenSince(previous, flat.MachineCount) : change.StartShift.Ticks;
            var goodEnough = Math.Round((flat.OtherFigure?.GoodEnough ?? 0) / SimTime.TicksPerUnit, 6);
            return (score with { OtherFigure = Math.Max(score.OtherFigure, goodEnough) }, change.Moved, unrest);
        }
    }

    private static Schedule WithGapsFilled(FlatProblem flat, Schedule plan)
    {
        var early = Individual.From(flat, plan);
        var filled = new Construction(flat).FillGaps(early);
        return filled != early && filled.ToSchedule(flat) is var better
            && (flat.Source.Objective.TieBreakers.IsEmpty || flat.Source.Standing(better).CompareTo(flat.Source.Standing(plan)) <= 0) ? better : plan;
    }
}
