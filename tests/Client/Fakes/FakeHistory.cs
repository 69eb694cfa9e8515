using System.Collections.Concurrent;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeHistory : IRunHistory
{
    public RunTimeline Timeline { get; set; } = new(Lap: 1, First: 0, Last: 0, Faults: []);

    public NetDescription Net { get; set; } = Samples.Net;

    /// <summary>When set, every instant is refused with it.</summary>
    public RefusalException? Refusal { get; set; }

    /// <summary>Each instant waits for this.</summary>
    public Task Delay { get; set; } = Task.CompletedTask;

    public ConcurrentQueue<double> Asked { get; } = [];

    /// <summary>Given for any lap but that of <see cref="Timeline"/>.</summary>
    public RunTimeline? Earlier { get; set; }

    public string? OpenedLap { get; private set; }

    public Task<RunTimeline> GetTimelineAsync(string runId, string? lapId, CancellationToken cancellation = default) =>
        (lapId is null || lapId == Timeline.LapId ? Timeline : Earlier) is { } lap
            ? Task.FromResult(lap)
            : Task.FromException<RunTimeline>(new RefusalException(Shared.Refusal.NotFound, "That lap is gone."));

    public Task<double?> FindFaultAsync(string runId, string? lapId, double time, bool later, CancellationToken cancellation = default) =>
        Task.FromResult((later ? Timeline.Faults.FirstOrDefault(mark => mark.At > time) : Timeline.Faults.LastOrDefault(mark => mark.At < time))?.At);

    public Task<PastReader> OpenAsync(string runId, string? lapId) => Task.FromResult<PastReader>(async (time, _) =>
    {
        OpenedLap = lapId;
        Asked.Enqueue(time);
        await Delay;
        return Refusal is null ? new PastInstant(Samples.Run(runId) with { Time = time }, () => Task.FromResult(Net)) : throw Refusal;
    });
}
