using PetNMA.Server.Clock;
using PetNMA.Server.Forecasts;
using PetNMA.Server.Http;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

internal static class ForecastRoutes
{
    public static void AddForecasts(this IServiceCollection services) =>
        services.AddSingleton<ForecastWorker>().AddSingleton<ForecastService>().AddScoped<IRunOutlook, RunOutlook>();

    public static void MapForecastRoutes(this IEndpointRouteBuilder routes)
    {
        var run = routes.MapGroup($"{RunRoutes.Prefix}/runs/{{id}}").AddEndpointFilter(Problems.FromRefusalsAsync);
        run.MapGet("forecast", (string id, ForecastService forecasts, CancellationToken cancellation) => forecasts.GetAsync(id, cancellation));
        run.MapGet("chain", async (string id, string? job, RunHost host) =>
            ChainTracer.Trace(await host.Find(id).ForkAsync(), job ?? throw InputErrors.Only("job", "is missing from the query")));
    }
}
