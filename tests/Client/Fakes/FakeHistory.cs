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

    public Task<RunTimeline> GetTimelineAsync(string runId, CancellationToken cancellation = default) => Task.FromResult(Timeline);

    public Task<double?> FindFaultAsync(string runId, double time, bool later, CancellationToken cancellation = default) =>
        Task.FromResult((later ? Timeline.Faults.FirstOrDefault(mark => mark.At > time) : Timeline.Faults.LastOrDefault(mark => mark.At < time))?.At);

    public Task<PastReader> OpenAsync(string runId) => Task.FromResult<PastReader>(async (time, _) =>
    {
        Asked.Enqueue(time);
        await Delay;
        return Refusal is null ? new PastInstant(Samples.Run(runId) with { Time = time }, () => Task.FromResult(Net)) : throw Refusal;
    });
}
