namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>A memetic algorithm: a small population, recombination, and a local search for each child. See docs/search.md.</summary>
internal sealed class MemeticPolicy : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var began = options.Clock.GetTimestamp();
        var nothingOpen = problem.OpenCount == 0;
        if (nothingOpen || (problem.Current is not null && Budget.Deadline(problem, options) <= TimeSpan.Zero))
        {
            var asItIs = problem.Current ?? Timetable.Build(problem, [], [], keepStarts: false);
            return new SearchResult(asItIs) { Optimal = nothingOpen, Trace = [new(0, problem.Totals(asItIs).Objective)] };
        }

        var flat = new FlatProblem(problem);
        using var budget = new Budget(flat, LowerBounds.Cost(flat), options, began, cancellation);
        var random = RandomStream.For(options.Seed, "start");
        var start = problem.Current is { } current ? Individual.From(flat, current) : new Construction(flat).Build(noise: 0, ref random);
        var startObjective = problem.Current is null ? Math.Round(start.Cost / SimTime.TicksPerUnit, 6) : problem.Totals(problem.Current).Objective;
        var best = new Incumbent(start, startObjective, budget, options.Progress);
        Evolve(flat, start, best, budget, options.Seed);
        var schedule = Calmest(flat, best.Plan, budget, options.Seed);
        var result = best.Finish(schedule, problem.Totals(schedule).Objective);
        return result with { Optimal = result.Optimal && problem.Shop.IsPlain && problem.Objective.Stability == 0 };
    }

    private static void Evolve(FlatProblem problem, Individual start, Incumbent best, Budget budget, long seed)
    {
        var population = new Population(budget.PopulationSize);
        var localSearches = new ILocalSearch?[budget.Threads];
        for (var born = 0L; !best.IsOptimal && !budget.IsSpent; born += budget.Brood)
        {
            var children = budget.Generation((thread, number, stint) =>
            {
                var random = RandomStream.For(seed, "child", born + number);
                Individual child;
                if (population.IsFull)
                {
                    var (mother, father) = population.SelectParents(ref random);
                    child = Crossover.Recombine(problem, mother, father, ref random);
                }
                else
                {
                    child = born + number == 0 ? start : new Construction(problem).Build(Math.Min(1, (born + number) / 8.0), ref random);
                    child = budget.IsTight && start.Cost < child.Cost ? start : child;
                }

                var localSearch = localSearches[thread] ??= problem.CountsTardiness ? new Annealing(problem) : new TabuSearch(problem);
                return localSearch.Improve(child, stint, random);
            });
            children.ForEach(best.Offer);
            population.SelectSurvivors(children, budget.Fraction);
        }
    }

    /// <summary>The cheapest plan, and of those the nearest to the previous one. The current plan wins a tie.</summary>
    private static Schedule Calmest(FlatProblem flat, Individual best, Budget budget, long seed)
    {
        var problem = flat.Source;
        var plans = problem.Previous is { } previous && budget.CanCalm
            ? budget.Finale((number, stint) => new Calming(flat, previous).Calm(best, stint, RandomStream.For(seed, "calming", number)))
            : [best.ToSchedule(flat)];
        var calmest = problem.Current ?? plans[0];
        foreach (var plan in plans)
        {
            calmest = Standing(plan).CompareTo(Standing(calmest)) < 0 ? plan : calmest;
        }

        return calmest;

        (double, int, long) Standing(Schedule plan)
        {
            var change = problem.Previous is null ? default : plan.ChangeFrom(problem.Previous);
            return (problem.Cost(plan), change.Moved, change.StartShift.Ticks);
        }
    }
}
