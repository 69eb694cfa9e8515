using PetNMA.Server.Tests.Integrations.Webhooks;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>The other ends of two webhooks that every server is told of.</summary>
internal sealed class WebhookWitness(Receiver[] receivers) : IAsyncDisposable
{
    public IEnumerable<string> Settings => receivers.SelectMany((receiver, number) => receiver.Settings($"hook{number}", "Events=machine.failed"));

    public static async Task<WebhookWitness> StartAsync() => new([await Receiver.StartAsync(), await Receiver.StartAsync()]);

    /// <summary>Each has had every fault of these runs, in order.</summary>
    /// <param name="lostSenders">Each may have sent one message that it had no time to note.</param>
    public async Task CheckAsync(RealServer server, IReadOnlyList<string> runs, int lostSenders)
    {
        foreach (var run in runs)
        {
            var faults = (await server.JournalAsync(run)).Where(happening => (string?)happening["kind"] == "failed").Select(failure => (long)failure["sequence"]!).ToList();
            Assert.NotEmpty(faults);
            foreach (var receiver in receivers)
            {
                await Eventually.Async(() => receiver.Taken.Exists(request => request.Run == run && request.Sequence == faults[^1]));
                Assert.Equal(faults, receiver.Taken.Where(request => request.Run == run).Select(request => request.Sequence).Distinct());
            }
        }

        Assert.All(receivers.Select(receiver => receiver.Taken), taken => Assert.InRange(taken.Count - taken.DistinctBy(request => request.Id).Count(), 0, lostSenders));
    }

    public async ValueTask DisposeAsync() => await Task.WhenAll(receivers.Select(receiver => receiver.DisposeAsync().AsTask()));
}
