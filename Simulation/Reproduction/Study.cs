using System.Collections.Concurrent;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Reproduction;

/// <summary>The paper's experiment. Every search is counted and has one thread, so the seeds alone decide the figures.</summary>
internal sealed record Study(IReadOnlyList<string> Shops, long FirstSeed, int Seeds)
{
    public const string PaperMethod = "paper";

    /// <summary>The default search's work for each plan.</summary>
    public static TimeSpan Effort { get; } = TimeSpan.FromSeconds(0.1);

    /// <summary>The paper has ten shops, but does not print FMS03.</summary>
    public static IReadOnlyList<string> AllShops { get; } = [.. PrintedFigures.For(ObjectiveKind.Makespan).Shops.Where(BuiltInShops.Has)];

    public static IReadOnlyList<ObjectiveKind> Objectives { get; } = [ObjectiveKind.Makespan, ObjectiveKind.Twt, ObjectiveKind.Weighted];

    public static IReadOnlyList<int> Scenarios { get; } = [.. Enumerable.Range(1, Scenario.All.Count)];

    /// <summary>Cuts every search to this many generations, for a quick trial. Null is the study proper.</summary>
    public int? Generations { get; init; }

    private static (string Name, IPolicy Policy)[] Searches => [(PaperMethod, new AsPublished()), (Policies.Default, Policies.Named(Policies.Default))];

    /// <param name="progress">Told how many plans are made, and of how many. Calls do not overlap.</param>
    /// <exception cref="OperationCanceledException">A search that was cut short would pass for a poor one, so there is no partial result.</exception>
    public StudyResults Run(int threads, TimeProvider clock, Action<int, int>? progress, CancellationToken cancellation)
    {
        var nets = Shops.ToDictionary(shop => shop, shop => new PetriNet(BuiltInShops.Load(shop), withFailures: false));
        var total = Objectives.Count * Shops.Count * (Baseline.All.Length + (Seeds * Searches.Length * (1 + Scenarios.Count)));
        var (gate, made) = (new Lock(), 0);
        var options = new SearchOptions { Clock = clock, Threads = 1, Effort = Effort, Iterations = Generations };
        var experiments = (
            from objective in Objectives
            from shop in Shops
            let start = Problem.FromStart(nets[shop], new Objective(objective))
            from method in Methods()
            select new Experiment(shop, start, method.Name, method.Policy, method.Seed, Plan)).ToArray();

        var results = new (FirstTrial First, List<FailureTrial> Failures)[experiments.Length];
        Parallel.ForEach(
            Partitioner.Create(Enumerable.Range(0, experiments.Length), EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation },
            index => results[index] = experiments[index].Run());
        return new StudyResults(this, [.. results.Select(result => result.First)], [.. results.SelectMany(result => result.Failures)]);

        Schedule Plan(IPolicy policy, Problem problem, long seed)
        {
            var schedule = Planner.Plan(policy, problem, options with { Seed = seed }, cancellation).Schedule;
            cancellation.ThrowIfCancellationRequested();
            lock (gate)
            {
                progress?.Invoke(++made, total);
            }

            return schedule;
        }
    }

    private IEnumerable<(string Name, IPolicy Policy, long? Seed)> Methods() =>
    [
        .. Baseline.All.Select(baseline => (baseline.Name, baseline.ToPolicy(), (long?)null)),
        .. from search in Searches
           from offset in Enumerable.Range(0, Seeds)
           select (search.Name, search.Policy, (long?)unchecked(FirstSeed + offset)),
    ];
}
