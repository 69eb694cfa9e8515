using System.Net;

namespace PetNMA.Server.Tests.Storage;

public sealed class FullDiskTests
{
    private const string Fault = """{"machine": "W1-1", "repair": 30}""";

    [LinuxFact]
    public async Task A_disk_that_takes_no_more_pauses_the_runs_and_they_go_on_by_themselves()
    {
        using var data = new ScratchFolder();
        await using var server = await RealServer.StartAsync(data, "--PetNMA:Demo:Enabled=false", "--PetNMA:Search:Budget=0.002");
        var id = (string)(await server.CallAsync("POST", "runs", """{"shop": "fms05", "clock": {"speed": 1}}"""))["id"]!;
        var stored = await server.CallAsync("POST", $"runs/{id}/faults", Fault, "before");

        await server.LimitFileSizeAsync("1");

        var refused = await server.SendAsync("POST", $"runs/{id}/faults", Fault, "during");
        var (health, halted) = (await server.SendAsync("GET", "/healthz"), await server.CallAsync("GET", $"runs/{id}"));
        Assert.Equal((HttpStatusCode.ServiceUnavailable, HttpStatusCode.ServiceUnavailable, "paused"), (refused.Status, health.Status, (string?)halted["state"]));
        Assert.All([refused.Text, health.Text, (string?)halted["trouble"]], words => Assert.Contains("the disk is full", words, StringComparison.Ordinal));

        await server.LimitFileSizeAsync("unlimited");

        var going = await Eventually.Async(() => server.CallAsync("GET", $"runs/{id}"), run => run["trouble"] is null && (double)run["time"]! > (double)halted["time"]!);
        Assert.Equal(stored.ToJsonString(), Assert.Single(going["faults"]!.AsArray())!.ToJsonString());
        Assert.Equal(2, (int)(await server.CallAsync("POST", $"runs/{id}/faults", Fault, "during"))["id"]!);
        Assert.Equal("Healthy", (await server.SendAsync("GET", "/healthz")).Text);
    }

    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Only Linux can limit the file size of a running process.";
    }
}
