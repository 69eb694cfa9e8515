using System.Diagnostics;
using PetNMA.Server.Studies;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Benchmarks.Studies;

/// <summary>The same study on one thread and on two, in turns.</summary>
internal static class StudySpeedUp
{
    private const int Rounds = 5;

    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(4);

    public static async Task RunAsync()
    {
        List<string[]> rows = [];
        foreach (var (policies, replications) in new[] { ("right-shift,memetic", 200), ("spt,edd,atc", 3000) })
        {
            var settings = new StudySettings { Policies = policies.Split(','), Replications = replications, Failures = new() { Scenario = 4, Faults = 3 } };
            var study = new StudySetup(new(BuiltInShops.Load("fms10").Document!, settings));
            await WarmUpAsync(study);
            List<(double One, double Two)> times = [];
            while (times.Count < Rounds)
            {
                times.Add((await SecondsAsync(study, threads: 1), await SecondsAsync(study, threads: 2)));
            }

            var (one, two) = (times.Select(time => time.One).Percentile(50), times.Select(time => time.Two).Percentile(50));
            rows.Add([policies, $"{replications:N0}", $"{one:0.00} s", $"{two:0.00} s", $"{one / two:0.00}"]);
        }

        MarkdownTable.Print(["Policies", "Replications", "One thread", "Two threads", "Speed-up"], rows);
    }

    /// <summary>The runtime compiles hot code again on a thread of its own, which would take the second core.</summary>
    private static async Task WarmUpAsync(StudySetup study)
    {
        for (var watch = Stopwatch.StartNew(); watch.Elapsed < WarmUp;)
        {
            await SecondsAsync(study, threads: 1);
        }
    }

    private static async Task<double> SecondsAsync(StudySetup setup, int threads)
    {
        using var replicator = new LocalReplicator(threads, TimeProvider.System);
        var (study, watch) = (new RunningStudy(setup), Stopwatch.StartNew());
        await study.PlayAsync(replicator, progress: null, CancellationToken.None);
        return study.Result.Failed is [var run, ..] ? throw new InvalidOperationException(run.Cause) : watch.Elapsed.TotalSeconds;
    }
}
