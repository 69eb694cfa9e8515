using PetNMA.Server.Api;
using PetNMA.Server.Clock;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Forecasts;

internal static class ForecastSetup
{
    public static void AddForecasts(this IServiceCollection services) =>
        services.AddSingleton<ForecastWorker>().AddSingleton<ForecastDesk>().AddScoped<IRunOutlook, RunOutlook>();

    public static void MapForecastRoutes(this IEndpointRouteBuilder routes)
    {
        var run = routes.MapGroup($"{RunRoutes.Prefix}/runs/{{id}}").AddEndpointFilter(Problems.FromRefusalsAsync);
        run.MapGet("forecast", (string id, ForecastDesk forecasts, CancellationToken cancellation) => forecasts.GetAsync(id, cancellation));
        run.MapGet("chain", async (string id, string? job, RunHost host) =>
            ChainTracer.Trace(await host.Find(id).ForkAsync(), job ?? throw InputErrors.Only("job", "is missing from the query")));
    }
}
