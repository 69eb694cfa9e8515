using System.Numerics;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Benchmarks.Search;

/// <summary>The search with one part switched off at a time.</summary>
internal static class PartsWorth
{
    private const int Seeds = 3;

    public static void Run(double timeScale)
    {
        WarmUp.Run(TimeProvider.System);
        var (longer, shorter) = (0.4 * timeScale, 0.1 * timeScale);
        ShopRecipe[] shops = [new(ShopFamily.Classic, 15, 15), new(ShopFamily.Flexible, 15, 10)];
        ShopRecipe[] cases = [new(ShopFamily.Stations, 30, 10), new(ShopFamily.Flexible, 30, 10)];
        (string Name, double Seconds, Problem[] Problems)[] suites =
        [
            ("Shops, makespan", longer, Make(shops, ObjectiveKind.Makespan, upset: false)),
            ("Shops, twt", longer, Make(shops, ObjectiveKind.Twt, upset: false)),
            ("Cases, makespan", shorter, Make(cases, ObjectiveKind.Makespan, upset: true)),
            ("Cases, twt", shorter, Make(cases, ObjectiveKind.Twt, upset: true)),
        ];
        SearchParts[] switchedOff = [SearchParts.None, .. Enum.GetValues<SearchParts>().Where(part => BitOperations.IsPow2((int)part))];

        // The variants take turns, so that a slow spell of the computer meets them all.
        var runs = (
            from suite in suites
            from problem in suite.Problems
            from seed in Enumerable.Range(1, Seeds)
            from off in switchedOff
            let plan = Planner.Plan(new MemeticPolicy(SearchParts.All & ~off), problem, Searches.Within(suite.Seconds, seed)).Schedule
            select (Suite: suite.Name, Problem: problem, Off: off, Outcome: Outcome.Of(problem, plan))).ToList();
        var best = runs.GroupBy(run => run.Problem).ToDictionary(group => group.Key, group => group.Min(run => run.Outcome.Objective));

        MarkdownTable.Print(
            ["Switched off", .. suites.Select(suite => $"{suite.Name}, {suite.Seconds:0.###} s"), "Cases, operations moved"],
            runs.GroupBy(run => run.Off).Select(variant => (string[])
            [
                variant.Key == SearchParts.None ? "Nothing" : variant.Key.ToString(),
                .. variant.GroupBy(run => run.Suite).Select(suite =>
                    $"{suite.Average(run => Searches.Gap(run.Outcome.Objective, best[run.Problem], run.Problem.Objective.Kind)):+0.00}%"),
                $"{variant.Where(run => run.Problem.Previous is not null).Average(run => run.Outcome.Moved):0}",
            ]));
    }

    private static Problem[] Make(ShopRecipe[] recipes, ObjectiveKind kind, bool upset) =>
        Array.ConvertAll(recipes, recipe => upset ? GeneratedShops.Case(recipe, kind) : GeneratedShops.FromStart(recipe, kind));
}
