using System.Text.Json.Nodes;
using Microsoft.Extensions.Configuration;
using PetNMA.Server.Hosting;
using PetNMA.Shared;

namespace PetNMA.Server.Tests.Observability;

public sealed class OtlpTests
{
    [Theory]
    [InlineData("http/protobuf", "/v1/metrics", "/v1/logs", "answered 401")]
    [InlineData("grpc", "/opentelemetry.proto.collector.metrics.v1.MetricsService/Export", "/opentelemetry.proto.collector.logs.v1.LogsService/Export", "gRPC status 16")]
    public async Task A_collector_gets_metrics_and_logs_and_the_status_tells_when_it_refuses_or_is_gone(string protocol, string metrics, string logs, string refusal)
    {
        await using var collector = await Collector.StartAsync(isGrpc: protocol == "grpc");
        await using var host = await TestHost.StartAsync(
            $"--PetNMA:Otlp:Endpoint={collector.Address}", $"--PetNMA:Otlp:Protocol={protocol}", "--PetNMA:Otlp:Headers=x-token=hush", "--PetNMA:Otlp:IntervalSeconds=0.1");
        var id = await host.CreateAsync();

        await host.CallAsync("POST", $"runs/{id}/faults", """{"machine": "Mill", "repair": 100}""");
        await collector.GetsAsync(metrics, "service.name", "petnma.faults", "petnma.search.duration");
        await collector.GetsAsync(logs, "RunId", id, "Machine", "Mill failed at 0");
        Assert.All(collector.Received, batch => Assert.Equal("hush", batch.Token));

        collector.Refuses = true;
        var refused = await StatusAsync(host, isHealthy: false);
        await host.ShowsAsync("petnma_connections_failing{kind=\"otlp\"}", 1);
        Assert.Contains(refusal, (string?)refused["errors"]![0]!["message"], StringComparison.Ordinal);
        Assert.DoesNotContain("hush", refused.ToJsonString(), StringComparison.Ordinal);

        collector.Refuses = false;
        Assert.NotEmpty((await StatusAsync(host, isHealthy: true))["errors"]!.AsArray());

        await collector.StopAsync();
        await StatusAsync(host, isHealthy: false);
        await host.FinishAsync(id);
    }

    [Theory]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "http://127.0.0.1:4317", true)]
    [InlineData("PetNMA:Otlp:Endpoint", "https://127.0.0.1:4318/otlp", false)]
    [InlineData("OTEL_EXPORTER_OTLP_ENDPOINT", "", null)]
    public void The_port_picks_the_protocol_and_the_usual_variable_counts(string name, string address, bool? isGrpc) =>
        Assert.Equal(isGrpc, Read($"--{name}={address}").Otlp?.IsGrpc);

    [Theory]
    [InlineData("Endpoint", "127.0.0.1:4318")]
    [InlineData("Endpoint", "http://ada:hush@127.0.0.1:4318")]
    [InlineData("Endpoint", "http://127.0.0.1:4318?key=hush")]
    [InlineData("Protocol", "http/json")]
    [InlineData("Headers", "Authorization: hush")]
    [InlineData("Headers", "x token=hush")]
    [InlineData("Headers", "x-token=hush%0D%0Aother=1")]
    [InlineData("IntervalSeconds", "0")]
    public void A_bad_setting_is_named_and_its_secret_is_not(string name, string value)
    {
        var refusal = Assert.Throws<RefusalException>(() => Read("--PetNMA:Otlp:Endpoint=http://127.0.0.1:4318", $"--PetNMA:Otlp:{name}={value}"));

        Assert.StartsWith($"PetNMA:Otlp:{name}: ", Assert.Single(refusal.Problems), StringComparison.Ordinal);
        Assert.DoesNotContain("hush", refusal.Message, StringComparison.Ordinal);
    }

    private static ServerSettings Read(params string[] arguments) => ServerSettings.From(new ConfigurationBuilder().AddCommandLine(arguments).Build());

    private static Task<JsonNode> StatusAsync(TestHost host, bool isHealthy) => Eventually.Async(
        async () => (await host.CallAsync("GET", "status")).AsArray().Single(connection => (string?)connection!["kind"] == "OTLP")!,
        connection => (bool)connection["isHealthy"]! == isHealthy);
}
