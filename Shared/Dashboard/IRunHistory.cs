using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>The past of runs, lap by lap; no lap means the present one. What is not kept, or is damaged, gives a <see cref="RefusalException"/>.</summary>
internal interface IRunHistory
{
    Task<RunTimeline> GetTimelineAsync(string runId, string? lapId, CancellationToken cancellation = default);

    /// <summary>The time of the nearest fault before an instant, or after it. Null if there is none.</summary>
    Task<double?> FindFaultAsync(string runId, string? lapId, double time, bool later, CancellationToken cancellation = default);

    /// <summary>One reader's place in the past, which makes going forward cheap. It takes one call at a time.</summary>
    Task<PastReader> OpenAsync(string runId, string? lapId);
}

public delegate Task<PastInstant> PastReader(double time, CancellationToken cancellation);

/// <summary>A run as it was. Its net may be large, and is described only when asked for.</summary>
public sealed record PastInstant(RunSnapshot Snapshot, Func<Task<NetDescription>> DescribeNetAsync);
