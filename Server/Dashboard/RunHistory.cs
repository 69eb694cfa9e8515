using PetNMA.Server.Access;
using PetNMA.Server.Replay;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Dashboard;

/// <summary>A circuit's way to the past. A reader may outlive the key, so each instant asks for the right again.</summary>
internal sealed class RunHistory(Replays replays, Timelines timelines, CircuitAccess access) : IRunHistory
{
    public Task<RunTimeline> GetTimelineAsync(string runId, string? lapId, CancellationToken cancellation = default) =>
        AsViewerAsync(() => timelines.ReadAsync(runId, lapId, cancellation));

    public Task<double?> FindFaultAsync(string runId, string? lapId, double time, bool later, CancellationToken cancellation = default) =>
        AsViewerAsync(() => timelines.FindFaultAsync(runId, lapId, time, later, cancellation));

    public async Task<PastReader> OpenAsync(string runId, string? lapId)
    {
        await access.RequireViewerAsync();
        var read = replays.Open(runId, lapId);
        return async (time, cancellation) =>
        {
            var instant = await AsViewerAsync(() => read(time, cancellation));
            return instant with { DescribeNetAsync = () => AsViewerAsync(instant.DescribeNetAsync) };
        };
    }

    private async Task<T> AsViewerAsync<T>(Func<Task<T>> read)
    {
        await access.RequireViewerAsync();
        return await read();
    }
}
