using OpenTelemetry;
using OpenTelemetry.Exporter;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using PetNMA.Server.Observability;

namespace PetNMA.Server.Status;

/// <summary>Sends metrics and logs to a collector, from threads of its own. Nothing of it is loaded unless one is configured.</summary>
internal sealed class OtlpExport(OtlpSettings settings, OtlpHealth health)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);

    // The environment comes last, so that OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES win.
    private readonly ResourceBuilder resource = ResourceBuilder.CreateEmpty()
        .AddService("petnma", serviceVersion: typeof(OtlpExport).Assembly.GetName().Version?.ToString(3))
        .AddTelemetrySdk()
        .AddEnvironmentVariableDetector();

    public static void Register(IServiceCollection services)
    {
        services.AddSingleton<OtlpExport>().AddLogging(logging => logging.AddOpenTelemetry());
        services.AddOptions<OpenTelemetryLoggerOptions>().Configure<OtlpExport>((logs, export) => export.AddTo(logs));
    }

    public void AddTo(MeterProviderBuilder metrics) => metrics.SetResourceBuilder(resource)
        .AddReader(new PeriodicExportingMetricReader(new OtlpMetricExporter(OptionsFor("metrics")), (int)settings.Interval.TotalMilliseconds));

    private void AddTo(OpenTelemetryLoggerOptions logs)
    {
        logs.IncludeFormattedMessage = true;
        logs.SetResourceBuilder(resource).AddProcessor(new BatchLogRecordExportProcessor(
            new OtlpLogExporter(OptionsFor("logs")), scheduledDelayMilliseconds: (int)Math.Min(1000, settings.Interval.TotalMilliseconds)));
    }

    private OtlpExporterOptions OptionsFor(string signal) => new()
    {
        Protocol = settings.IsGrpc ? OtlpExportProtocol.Grpc : OtlpExportProtocol.HttpProtobuf,

        // The exporter adds no path to an address that is given in code.
        Endpoint = settings.IsGrpc ? settings.Endpoint : new Uri($"{settings.Endpoint.AbsoluteUri.TrimEnd('/')}/v1/{signal}"),
        Headers = settings.Headers,
        TimeoutMilliseconds = (int)Patience.TotalMilliseconds,
        HttpClientFactory = () => new HttpClient(health.Watch(signal, new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })) { Timeout = Patience },
    };
}
