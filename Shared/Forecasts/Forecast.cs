namespace PetNMA.Shared.Forecasts;

/// <summary>How the jobs that a run has may turn out, judged by what its floor knows at one instant.</summary>
public sealed record Forecast
{
    /// <summary>With <see cref="Time"/>, the state of the run that it starts from.</summary>
    public required long Sequence { get; init; }

    public required double Time { get; init; }

    /// <summary>How the futures answer a disturbance: by the run's algorithm, or by <c>right-shift</c> where that stands in for it.</summary>
    public required string Policy { get; init; }

    /// <summary>How many were sampled: 1 where nothing is left to chance, and fewer for a large shop.</summary>
    public required int Futures { get; init; }

    /// <summary>When the last job ends. In an endless run, the last of those that it has now.</summary>
    public required Band Finish { get; init; }

    /// <summary>In the shop's order.</summary>
    public required IReadOnlyList<JobForecast> Jobs { get; init; }

    /// <summary>For machines with work left, the worst first.</summary>
    public required IReadOnlyList<FailureCost> Machines { get; init; }

    /// <summary>Machines that only a report can bring back. The futures take each one's estimate as the mean.</summary>
    public IReadOnlyList<string> AwaitedMachines { get; init; } = [];
}

/// <summary>The times that 10, 50 and 90% of the futures stay within.</summary>
public sealed record Band(double P10, double P50, double P90);

/// <param name="OnTime">The share of futures in which it ends by its due date; null without one.</param>
public sealed record JobForecast(string Id, Band End, double? OnTime);

/// <summary>What one failure adds to the plan, as a mean over instants from now to the plan's end.</summary>
/// <param name="Repair">The machine's mean repair time, which the failure is given.</param>
public sealed record FailureCost(string Machine, double Repair, double Makespan, double TotalWeightedTardiness, double Objective);
