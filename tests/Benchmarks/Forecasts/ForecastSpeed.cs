using System.Diagnostics;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Benchmarks.Forecasts;

/// <summary>Whole forecasts from time zero on one thread, with the cost of each machine's failure.</summary>
internal static class ForecastSpeed
{
    private const int Rounds = 3;

    public static void Run()
    {
        var (fms10, factory, faults) = (BuiltInShops.Load("fms10").Document!, BuiltInShops.Load("factory").Document!, new FailureSettings { Scenario = 1, Faults = 3 });
        (string Name, ShopDocument Shop, FailureSettings Failures)[] cases =
        [
            ("fms10, 3 faults", fms10, faults),
            ("fms10, MTBF 400", fms10, new() { Mtbf = 400 }),
            ("fms10, 3 faults, times vary by 20%", fms10 with { Variation = 0.2 }, faults),
            ("fms10's jobs 100 times, 3 faults", Repeated(fms10, 100), faults),
            ("fms10's jobs 10 times, times vary by 20%", Repeated(fms10, 10) with { Variation = 0.2 }, faults),
            ("factory, its own failures", factory, new()),
            ("factory, times vary by 20%", factory with { Variation = 0.2 }, new()),
        ];
        MarkdownTable.Print(["Run", "Operations", "Futures", "First, ms", "Median, ms"], cases.Select(each => Measure(each.Name, each.Shop, each.Failures)));
    }

    private static ShopDocument Repeated(ShopDocument shop, int times) =>
        shop with { Jobs = [.. Enumerable.Range(0, times).SelectMany(_ => shop.Jobs, (copy, job) => job with { Id = Invariant($"{job.Id}-{copy}") })] };

    private static string[] Measure(string name, ShopDocument shop, FailureSettings failures)
    {
        var setup = new RunSetup(ShopValidator.Validate(shop), new RunSettings { Algorithm = "mrwt" }, failures);
        var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, new SearchOptions { Clock = TimeProvider.System }).Schedule);
        var rounds = Enumerable.Range(0, 1 + Rounds).Select(_ => Once(run)).ToList();
        var median = rounds.Skip(1).Select(round => round.Ms).Order().ElementAt(Rounds / 2);
        return [name, Invariant($"{run.Shop.Operations.Length:#,0}"), rounds[0].Futures, Invariant($"{rounds[0].Ms:0}"), Invariant($"{median:0}")];
    }

    private static (string Futures, double Ms) Once(Run run)
    {
        var began = Stopwatch.GetTimestamp();
        string futures;
        try
        {
            futures = Invariant($"{new Forecaster(run).AtOnce().Futures:#,0}");
        }
        catch (RefusalException)
        {
            futures = "refused";
        }

        return (futures, Stopwatch.GetElapsedTime(began).TotalMilliseconds);
    }
}
