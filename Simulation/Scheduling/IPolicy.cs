using PetNMA.Shared.Runs;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>A way to plan what is left. A policy keeps no state between calls.</summary>
internal interface IPolicy
{
    /// <summary>Cancelling does not throw: it ends the search at once, with the best plan so far.</summary>
    SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation);
}

/// <summary>A search stops at the first limit that it meets. Without a time limit, the seed alone decides its result.</summary>
internal sealed record SearchOptions
{
    public required TimeProvider Clock { get; init; }

    /// <summary>For the whole call, building the problem's arrays and the plan included.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>A limit in generations.</summary>
    public int? Iterations { get; init; }

    /// <summary>With neither limit, the policy counts out about as much work as two cores do in this time.</summary>
    public TimeSpan Effort { get; init; } = TimeSpan.FromSeconds(0.25);

    public int Threads { get; init; } = Environment.ProcessorCount;

    public long Seed { get; init; } = 1;

    /// <summary>Told now and then, from any thread, how far the search has come.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }
}

/// <param name="Fraction">Of the nearest limit, from 0 to 1.</param>
internal readonly record struct SearchProgress(double Fraction, double BestObjective);

/// <summary>What a plan was chosen for. All but the first may be worse on paper than the plan that they replace.</summary>
internal enum PlanBasis
{
    /// <summary>Its objective at the planned times.</summary>
    Exact,

    /// <summary>How it turns out, as a sequence with time to spare.</summary>
    Sequenced,

    /// <summary>How it turns out, when each machine's next work is checked as it becomes free.</summary>
    Dispatched,
}

internal sealed record SearchResult(Schedule Schedule)
{
    /// <summary>It met a lower bound.</summary>
    public bool Optimal { get; init; }

    public PlanBasis Basis { get; init; }

    /// <summary>The best objective over time, from the start plan to the last improvement.</summary>
    public IReadOnlyList<SearchPoint> Trace { get; init; } = [];

    /// <summary>The work done on all threads: moves that the tabu search made and that annealing tried, the stability pass aside.</summary>
    public long Steps { get; init; }

    /// <summary>Set by <see cref="Planner"/>, and includes its check.</summary>
    public TimeSpan Elapsed { get; init; }
}
