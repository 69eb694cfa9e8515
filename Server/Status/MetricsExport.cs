using System.Diagnostics.Metrics;
using OpenTelemetry;
using OpenTelemetry.Metrics;
using PetNMA.Server.Observability;

namespace PetNMA.Server.Status;

/// <summary>Hands the meter to OpenTelemetry. Its code is loaded once the server listens, so that it does not delay a restart.</summary>
internal sealed class MetricsExport : IHostedService, IDisposable
{
    // OpenTelemetry sets aside room for this many series of each metric, and folds any more into one.
    private const int MostSeries = 100;

    private readonly IServiceProvider services;
    private readonly Lazy<(IDisposable Provider, RequestDelegate Scrape)> started;
    private Task loading = Task.CompletedTask;

    public MetricsExport(IServiceProvider services) => (this.services, started) = (services, new(Start));

    public Task ScrapeAsync(HttpContext context) => started.Value.Scrape(context);

    public Task StartAsync(CancellationToken cancellationToken)
    {
        services.GetRequiredService<IHostApplicationLifetime>().ApplicationStarted.Register(() => loading = Task.Factory.StartNew(
            () => started.Value, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default));
        return Task.CompletedTask;
    }

    /// <summary>Sends the last figures while what they are read from is still there.</summary>
    public async Task StopAsync(CancellationToken cancellationToken)
    {
        await loading;
        Dispose();
    }

    public void Dispose()
    {
        if (started.IsValueCreated)
        {
            started.Value.Provider.Dispose();
        }
    }

    private (IDisposable, RequestDelegate) Start()
    {
        services.GetRequiredService<Gauges>().Publish();
        var own = services.GetRequiredService<IMeterFactory>();
        var metrics = Sdk.CreateMeterProviderBuilder()
            .AddMeter(Telemetry.MeterName)

            // Another server in this process has a meter of the same name.
            .AddView(instrument => (instrument.Meter.Scope ?? own) == own ? new MetricStreamConfiguration { CardinalityLimit = MostSeries } : MetricStreamConfiguration.Drop)
            .AddPrometheusExporter(options => (options.ScopeInfoEnabled, options.TargetInfoEnabled, options.ScrapeResponseCacheDurationMilliseconds) = (false, false, 0));
        services.GetService<OtlpExport>()?.AddTo(metrics);

        var provider = metrics.Build();
        return (provider, new ApplicationBuilder(services).UseOpenTelemetryPrometheusScrapingEndpoint(provider, _ => true, null, null, null).Build());
    }
}
