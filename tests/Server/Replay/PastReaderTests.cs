using Microsoft.Extensions.DependencyInjection;
using PetNMA.Server.Tests.Access;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Tests.Replay;

public sealed class PastReaderTests
{
    [Fact]
    public async Task A_reader_sees_a_fault_that_came_after_it_set_out_and_can_go_back_before_it()
    {
        await using var host = await TestHost.StartAsync();
        var id = await host.CreateAsync();
        using var circuit = host.Circuit(null);
        var read = await circuit.ServiceProvider.GetRequiredService<IRunHistory>().OpenAsync(id, null);
        await host.CallAsync("POST", $"runs/{id}/step");
        await read(5, default);

        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Saw", "repair": 4}""");
        await host.FinishAsync(id);

        foreach (var (time, faults) in new[] { (9.999, 0), (10, 1), (20, 1), (3, 0) })
        {
            var then = (await read(time, default)).Snapshot;
            Assert.Equal((time, faults), (then.Time, then.Faults.Count));
        }
    }

    [Fact]
    public async Task A_reader_that_outlives_its_key_gets_nothing_more()
    {
        await using var host = await TestHost.StartAsync(Visitor.Closed);
        using var circuit = host.Circuit(Visitor.ViewerKey);
        var read = await circuit.ServiceProvider.GetRequiredService<IRunHistory>().OpenAsync(await host.CreateAsync(), null);
        var seen = await read(0, default);

        host.SetKeys("""{"ViewerKey": "another-key-0123456789"}""");

        Assert.Equal(Refusal.NotSignedIn, (await Assert.ThrowsAsync<RefusalException>(() => read(0, default))).Reason);
        Assert.Equal(Refusal.NotSignedIn, (await Assert.ThrowsAsync<RefusalException>(seen.DescribeNetAsync)).Reason);
    }
}
