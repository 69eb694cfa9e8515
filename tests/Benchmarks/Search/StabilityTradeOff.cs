using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Search;

/// <summary>What a price on change costs in the objective, and what it saves in changes.</summary>
internal static class StabilityTradeOff
{
    private const int Seeds = 3;

    public static void Run(double timeScale)
    {
        WarmUp.Run(TimeProvider.System);
        ShopRecipe[] recipes = [.. from family in new[] { ShopFamily.Stations, ShopFamily.Flexible } from jobs in new[] { 15, 30 } select new ShopRecipe(family, jobs, 10)];
        var suites = Array.ConvertAll([ObjectiveKind.Makespan, ObjectiveKind.Twt], kind => Array.ConvertAll(recipes, recipe => GeneratedShops.Case(recipe, kind)));
        MarkdownTable.Print(
            ["Weight", "Makespan", "Moved", "Start shift", "Weighted tardiness", "Moved", "Start shift"],
            new[] { 0, 0.1, 0.3, 1, 3, 10, 30, 100 }
                .Select(weight => Row($"{weight}", problem => Enumerable.Range(1, Seeds).Select(seed =>
                    Searches.Run(problem with { Objective = problem.Objective with { Stability = weight } }, Searches.Within(0.1 * timeScale, seed)).Schedule)))
                .Append(Row("Right shift", problem => [problem.Current!])));

        IEnumerable<string> Row(string name, Func<Problem, IEnumerable<Schedule>> plans) =>
            suites.SelectMany(suite => Means([.. suite.SelectMany(problem => plans(problem).Select(plan => Outcome.Of(problem, plan)))])).Prepend(name);
    }

    private static string[] Means(List<Outcome> outcomes) =>
        [$"{outcomes.Average(outcome => outcome.Objective):N0}", $"{outcomes.Average(outcome => outcome.Moved):0.0}", $"{outcomes.Average(outcome => outcome.StartShift):N0}"];
}
