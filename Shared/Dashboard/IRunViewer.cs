using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>What every page may read. An unknown run gives a <see cref="RefusalException"/>.</summary>
public interface IRunViewer
{
    RunChoices Choices { get; }

    /// <summary>Oldest first.</summary>
    Task<IReadOnlyList<RunSummary>> ListAsync(CancellationToken cancellation = default);

    Task<RunSnapshot> GetAsync(string runId, CancellationToken cancellation = default);

    /// <summary>
    /// The run now, then after each change and at least once a second. A slow reader skips to the latest.
    /// Ends when the run is deleted.
    /// </summary>
    IAsyncEnumerable<RunSnapshot> WatchAsync(string runId, CancellationToken cancellation = default);

    Task<NetDescription> GetNetAsync(string runId, CancellationToken cancellation = default);
}
