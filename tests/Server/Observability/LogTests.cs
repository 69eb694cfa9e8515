using System.Text.Json.Nodes;
using PetNMA.Server.Tests.Storage;

namespace PetNMA.Server.Tests.Observability;

public sealed class LogTests
{
    [Fact]
    public async Task As_JSON_a_fault_is_one_line_with_its_values_as_fields_and_no_OTLP_code_is_loaded()
    {
        using var data = new ScratchFolder();
        await using var server = await RealServer.StartAsync(data, "--PetNMA:Demo:Enabled=false", "--Logging:Console:FormatterName=json", "--Logging:LogLevel:PetNMA=Information");
        var id = (string)(await server.CallAsync("POST", "runs", $$$"""{"shop": {{{TestHost.SmallShop}}}, "algorithm": "spt", "clock": {"paused": true}}"""))["id"]!;

        await server.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill", "repair": 30}""");

        var line = JsonNode.Parse((await Eventually.Async(
            () => Task.FromResult(server.Output.FirstOrDefault(said => said.Contains("failed at", StringComparison.Ordinal))), said => said is not null))!)!;
        Assert.Equal((id, "Mill", 0), ((string?)line["State"]!["RunId"], (string?)line["State"]!["Machine"], (double)line["State"]!["Time"]!));
        Assert.Equal(TimeSpan.Zero, ((DateTimeOffset)line["Timestamp"]!).Offset);

        Assert.Matches(@"petnma_faults_total\S* 1\b", (await server.SendAsync("GET", "/metrics")).Text);
        if (OperatingSystem.IsLinux())
        {
            var loaded = await File.ReadAllTextAsync($"/proc/{server.Id}/maps");
            Assert.Contains("OpenTelemetry.dll", loaded, StringComparison.Ordinal);
            Assert.DoesNotMatch("OpenTelemetryProtocol|Scalar", loaded);
        }
    }
}
