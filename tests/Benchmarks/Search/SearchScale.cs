using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Benchmarks.Search;

/// <summary>How the search bears more operations, more threads and more constraints.</summary>
internal static class SearchScale
{
    private const int Rounds = 3;
    private const double QuotaWork = 1.5e8;

    private static readonly ObjectiveKind[] Kinds = [ObjectiveKind.Makespan, ObjectiveKind.Twt];
    private static readonly ShopRecipe Small = new(ShopFamily.Flexible, 30, 10);
    private static readonly ShopRecipe Large = new(ShopFamily.Flexible, 100, 20);
    private static readonly ShopRecipe Huge = Large with { Jobs = 1000 };

    public static void Run(double timeScale)
    {
        WarmUp.Run(TimeProvider.System);
        MarkdownTable.Print(
            ["20,000 operations", "Best rule", $"Search, {timeScale:0.###} s", "Against the rule", "Took", "Peak memory"],
            from family in new[] { ShopFamily.Classic, ShopFamily.Stations, ShopFamily.Flexible }
            from kind in Kinds
            select AgainstRules(Huge with { Family = family }, kind, timeScale));
        MarkdownTable.Print(
            ["One step", "2,000 operations", "20,000 operations", "2,000 with setups and transport"],
            Kinds.Select(kind => StepCosts(kind, QuotaWork * timeScale)));
        MarkdownTable.Print(
            ["Steps a second", "One thread", "Two threads", "Ratio"],
            from recipe in new[] { Small, Large } from kind in Kinds select OnTwoThreads(recipe, kind, 0.3 * timeScale));
        Punctuality.Run(timeScale, [Small, Large, Huge]);
    }

    private static string[] AgainstRules(ShopRecipe recipe, ObjectiveKind kind, double seconds)
    {
        var problem = GeneratedShops.FromStart(recipe, kind);
        var rule = (
            from policy in Policies.Catalog.All
            where policy.TakesActive
            from active in new[] { false, true }
            let plan = policy.Create(PolicyOptions.None with { Active = active }).Plan(problem, Searches.Within(seconds), CancellationToken.None).Schedule
            select (Name: active ? $"active {policy.Name}" : policy.Name, problem.Totals(plan).Objective)).MinBy(rule => rule.Objective);
        var ours = FreshProcess.Search(new(recipe, kind, Upset: false, seconds, Times: 1))[0];
        return
        [
            $"{recipe.Name}, {ObjectiveNames.Of(kind)}", $"{rule.Objective:N0} ({rule.Name})", $"{ours.Objective:N0}{(ours.Optimal ? ", optimal" : "")}",
            $"{Searches.Gap(ours.Objective, rule.Objective, kind):+0.00;-0.00;0.00}%", $"{ours.Milliseconds:0} ms", $"{ours.PeakBytes / 1e6:0} MB",
        ];
    }

    private static string[] StepCosts(ObjectiveKind kind, double work)
    {
        using LoneSearch large = new(Large, kind), huge = new(Huge, kind), constrained = new(Large with { SetupsAndTransport = true }, kind);
        var costs = MediansInTurns([large, huge, constrained], quota => quota.MicrosecondsPerStep(work));
        return [LoneSearch.NameOf(kind), $"{costs[0]:0.0} µs", .. costs.Skip(1).Select(cost => $"{cost:0.0} µs, {cost / costs[0]:0.0} times as long")];
    }

    private static string[] OnTwoThreads(ShopRecipe recipe, ObjectiveKind kind, double seconds)
    {
        // Counted work is the same on any number of threads, so only the time differs.
        var (problem, counted) = (GeneratedShops.FromStart(recipe, kind), new SearchOptions { Clock = TimeProvider.System, Effort = TimeSpan.FromSeconds(seconds) });
        var rates = MediansInTurns([1, 2], threads =>
        {
            var result = Searches.Run(problem, counted with { Threads = threads });
            return result.Steps / result.Elapsed.TotalSeconds;
        });
        return [$"{recipe.Name}, {ObjectiveNames.Of(kind)}", $"{rates[0]:N0}", $"{rates[1]:N0}", $"{rates[1] / rates[0]:0.00}"];
    }

    private static double[] MediansInTurns<T>(T[] rivals, Func<T, double> measure)
    {
        var rounds = Enumerable.Range(0, Rounds).Select(_ => rivals.Select(measure).ToArray()).ToList();
        return [.. rivals.Select((_, rival) => rounds.Select(round => round[rival]).Percentile(50))];
    }
}
