using System.Diagnostics;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Benchmarks.Search;

/// <summary>Whether a search keeps its limit, heeds a cancellation, and is at full strength after start-up.</summary>
internal static class Punctuality
{
    private const double Limit = 0.1;

    private static readonly ObjectiveKind[] Kinds = [ObjectiveKind.Makespan, ObjectiveKind.Twt];

    public static void Run(double timeScale, ShopRecipe[] recipes)
    {
        var times = (int)Math.Ceiling(5 * timeScale);
        MarkdownTable.Print(
            ["Case", $"Limit of {Limit * 1000} ms, median", "Worst", "Cancelled, median", "Worst"],
            recipes.Select(recipe => OnTime(recipe, times)));
        MarkdownTable.Print(
            [$"After start-up, {Limit} s", "First search", "Median of the later ones"],
            from setups in new[] { false, true } from kind in Kinds select FirstAndLater(recipes[0] with { SetupsAndTransport = setups }, kind, times));
    }

    private static string[] OnTime(ShopRecipe recipe, int times)
    {
        var runs = Kinds.Select(kind => GeneratedShops.Case(recipe, kind)).SelectMany(problem => Enumerable.Range(1, times), (problem, seed) => (problem, seed)).ToList();
        return
        [
            recipe.Name,
            .. MedianAndWorst([.. runs.Select(run => Searches.Run(run.problem, Searches.Within(Limit, run.seed)).Elapsed.TotalMilliseconds)]),
            .. MedianAndWorst([.. runs.Select(run => MillisecondsToReturn(run.problem, cancelAfter: TimeSpan.FromMilliseconds(23 * run.seed))).OfType<double>()]),
        ];

        static string[] MedianAndWorst(List<double> samples) => samples.Count == 0 ? ["", ""] : [$"{samples.Percentile(50):0.0} ms", $"{samples.Max():0.0} ms"];
    }

    /// <summary>From the cancellation to the checked plan. Null if the search had already ended.</summary>
    private static double? MillisecondsToReturn(Problem problem, TimeSpan cancelAfter)
    {
        using var cancellation = new CancellationTokenSource();
        var cancelledAt = 0L;
        var canceller = new Thread(() =>
        {
            Thread.Sleep(cancelAfter);
            cancelledAt = Stopwatch.GetTimestamp();
            cancellation.Cancel();
        });
        canceller.Start();
        Searches.Run(problem, Searches.Within(10), cancellation.Token);
        var returnedAt = Stopwatch.GetTimestamp();
        canceller.Join();
        return returnedAt < cancelledAt ? null : Stopwatch.GetElapsedTime(cancelledAt, returnedAt).TotalMilliseconds;
    }

    private static string[] FirstAndLater(ShopRecipe recipe, ObjectiveKind kind, int later)
    {
        var reports = FreshProcess.Search(new(recipe, kind, Upset: true, Limit, 1 + later));
        return [$"{recipe.Label}, {ObjectiveNames.Of(kind)}", Medians(reports[..1]), Medians(reports[1..])];

        static string Medians(FreshProcess.Report[] reports) =>
            $"{reports.Select(report => report.Objective).Percentile(50):N0} after {reports.Select(report => (double)report.Steps).Percentile(50):N0} steps "
            + $"in {reports.Select(report => report.Milliseconds).Percentile(50):0} ms";
    }
}
