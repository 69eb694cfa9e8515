using Microsoft.AspNetCore.Mvc;
using Microsoft.Extensions.Logging.Console;
using PetNMA.Server.Access;
using PetNMA.Server.Api;
using PetNMA.Server.Observability;
using PetNMA.Server.Storage;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Status;

internal static class ObservabilitySetup
{
    public static void AddObservability(this IServiceCollection services, OtlpSettings? otlp, DataFolder data)
    {
        services.AddSingleton<Telemetry>().AddSingleton<RunLog>().AddSingleton<Gauges>().AddScoped<IServerStatus, ServerStatus>();
        services.AddSingleton<MetricsExport>().AddHostedService(provider => provider.GetRequiredService<MetricsExport>());
        services.AddSingleton<IConnectionHealth>(provider => ActivatorUtilities.CreateInstance<StoreConnection>(provider, data));

        // By default a console that nobody reads makes every thread that logs wait, a run's loop too.
        services.Configure<ConsoleLoggerOptions>(console => console.QueueFullMode = ConsoleLoggerQueueFullMode.DropWrite);
        services.Configure<JsonConsoleFormatterOptions>(json => (json.TimestampFormat, json.UseUtcTimestamp) = (json.TimestampFormat ?? "O", true));
        if (otlp is not null)
        {
            services.AddSingleton(otlp).AddSingleton<OtlpHealth>().AddSingleton<IConnectionHealth>(provider => provider.GetRequiredService<OtlpHealth>());
            OtlpExport.Register(services);
        }
    }

    public static void MapObservability(this IEndpointRouteBuilder routes)
    {
        routes.MapGet("/metrics", context => context.RequestServices.GetRequiredService<MetricsExport>().ScrapeAsync(context));
        routes.MapGet($"{RunRoutes.Prefix}/status", ([FromServices] IEnumerable<IConnectionHealth> connections) => ServerStatus.Of(connections)).RequireAuthorization(AccessSetup.Operator);
    }
}
