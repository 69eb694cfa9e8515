using System.CommandLine;
using PetNMA.Benchmarks.Engine;
using PetNMA.Benchmarks.Search;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Benchmarks.Compare;

/// <summary>Our search beside CP-SAT and our engine beside Sim#, in one sitting.</summary>
internal static class Comparison
{
    private const double LongestLimit = 3600;

    // We also search for these times, up to the longest limit, to fill the plot.
    private static readonly double[] PlotLimits = [0.01, 0.03, 0.1, 0.3, 1, 3];

    private static readonly Argument<string[]> Sources = new("sources")
    {
        Description = $"Folders or files of shops and cases, {Trials.BuiltIn} or {Trials.Generated}.",
        DefaultValueFactory = _ => [Trials.BuiltIn, Trials.Generated],
    };

    private static readonly Option<double[]> Limits = Several("--limit", "Our limits in seconds.", 0.1, 1);
    private static readonly Option<double> PeerLimit = new("--cp-sat-limit") { Description = "CP-SAT's limit in seconds.", DefaultValueFactory = _ => 10 };
    private static readonly Option<int[]> Workers = Several("--workers", "CP-SAT solves once with each number of workers, and the better plan counts.", 2, 8);
    private static readonly Option<int[]> Seeds = Several("--seed", "Both sides run once with each.", 1);
    private static readonly Option<ObjectiveKind?> Objective = new("--objective") { Description = "By default a case's own, and the makespan for a shop." };
    private static readonly Option<string> Best = new("--best") { Description = "Best known values: a CSV file with the columns file, objective and best." };
    private static readonly Option<string> Output = new("--out") { Description = "The folder for compare.csv and quality.svg.", DefaultValueFactory = _ => "out" };

    public static int Run(string[] arguments)
    {
        var command = new Command("compare", "Runs our search beside CP-SAT, and our engine beside Sim#.")
        {
            Sources, Limits, PeerLimit, Workers, Seeds, Objective, Best, Output, new System.CommandLine.Help.HelpOption(),
        };
        command.SetAction(Compare);
        try
        {
            return command.Parse(arguments).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
        }
        catch (Exception failure) when (failure is RefusalException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine(failure.Message);
            return 2;
        }
    }

    private static Option<T[]> Several<T>(string name, string description, params T[] byDefault) =>
        new(name) { Description = $"{description} Repeat it for several.", DefaultValueFactory = _ => byDefault };

    private static void Compare(ParseResult given)
    {
        var (limits, peerLimit) = (given.GetRequiredValue(Limits).Distinct().Order().ToArray(), given.GetValue(PeerLimit));
        var (workers, seeds) = (given.GetRequiredValue(Workers), given.GetRequiredValue(Seeds));
        if (!limits.Append(peerLimit).All(limit => limit is >= 0.001 and <= LongestLimit) || workers.Any(count => count is < 1 or > 64))
        {
            throw new RefusalException(Refusal.BadInput, $"{Limits.Name} and {PeerLimit.Name} take 0.001 to {LongestLimit} seconds, and {Workers.Name} takes 1 to 64");
        }

        var known = given.GetValue(Best) is { } file ? BestKnown.Read(file) : BestKnown.None;
        var trials = given.GetRequiredValue(Sources).SelectMany(source => Trials.From(source, given.GetValue(Objective))).ToLookup(trial => CpSatModel.Fits(trial.Problem.Shop));
        var folder = Directory.CreateDirectory(given.GetRequiredValue(Output)).FullName;
        WarmUp.Run(TimeProvider.System);
        var contests = trials[true].SelectMany(Contests).ToList();
        if (contests.Count > 0)
        {
            var report = new ComparisonReport(contests, limits, peerLimit);
            report.Print();
            File.WriteAllBytes(Path.Combine(folder, "compare.csv"), report.Csv());
            File.WriteAllText(Path.Combine(folder, "quality.svg"), $"{new QualityPlot(contests, Math.Max(peerLimit, limits[^1])).Draw()}\n");
            Console.Error.WriteLine($"Wrote compare.csv and quality.svg in {folder}");
        }

        if (trials[false].Any())
        {
            Console.WriteLine($"Left out, since the CP-SAT model has no breaks: {string.Join(", ", trials[false].Select(trial => trial.Name).Distinct())}.\n");
        }

        RaceSimSharp(trials[true]);

        IEnumerable<Contest> Contests(Trial trial)
        {
            Console.Error.WriteLine($"{trial.Suite}: {trial.Name}");
            var problem = trial.Problem;
            var runs = Array.ConvertAll(seeds, seed => new Contest(
                trial,
                seed,
                PlotLimits.Where(limit => limit < limits[^1]).Union(limits).ToDictionary(limit => limit, limit => Outcome.Of(problem, Searches.Run(problem, Searches.Within(limit, seed)).Schedule)),
                [.. workers.SelectMany(count => CpSat.Solve(problem, peerLimit, count, seed)).OrderBy(plan => plan.Seconds)]));
            var best = known.Of(trial) ?? runs.Min(run => run.BestSeen);
            return runs.Select(run => run with { Best = best });
        }
    }

    /// <summary>On the largest shop of each source that the Sim# model can run.</summary>
    private static void RaceSimSharp(IEnumerable<Trial> trials)
    {
        var raced = trials.Where(trial => SimSharpShop.Fits(trial.Problem.Shop)).GroupBy(trial => trial.Source)
            .Select(source => source.MaxBy(trial => trial.Problem.Shop.Operations.Length)!).DistinctBy(trial => trial.Name).ToList();
        if (raced.Count > 0)
        {
            MarkdownTable.Print(["Million operations a second", "Ours", "Sim#", "Ratio"], raced.Select(Race));
        }
    }

    private static string[] Race(Trial trial)
    {
        try
        {
            var race = EngineRace.Measure(trial.Problem.Shop);
            return [trial.Name, $"{race.Ours.OperationsPerSecond / 1e6:0.00}", $"{race.SimSharp.OperationsPerSecond / 1e6:0.00}", $"{race.Ratio:0.0}"];
        }
        catch (InvalidOperationException disagreement)
        {
            // The two break ties differently, which can part their plans too far for a fair race.
            return [trial.Name, "", "", disagreement.Message];
        }
    }
}
