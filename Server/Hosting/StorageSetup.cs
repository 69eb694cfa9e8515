using Microsoft.AspNetCore.Diagnostics.HealthChecks;
using Microsoft.Extensions.Diagnostics.HealthChecks;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Dashboard;
using PetNMA.Server.Duties;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Hosting;

internal static class StorageSetup
{
    public static void AddStorage(this IServiceCollection services, DataFolder data)
    {
        services.AddSingleton(provider => provider.GetRequiredService<ServerSettings>().Postgres is { } postgres ? postgres.Open() : SqliteDatabase.Open(data));
        services.AddSingleton<StoreWriter>().AddSingleton<RunStore>().AddSingleton<JournalReader>();
        services.AddSingleton<RunImport>().AddScoped<IRunImporter, RunImporter>();
        services.AddSingleton<Retention>().AddSingleton<IDuty>(provider => provider.GetRequiredService<Retention>());
        services.AddHealthChecks().AddCheck<StoreHealth>("store");
    }

    /// <summary>The status on the first line, then a line for each thing that is wrong.</summary>
    public static IEndpointConventionBuilder MapHealth(this IEndpointRouteBuilder routes) => routes.MapHealthChecks("/healthz", new HealthCheckOptions
    {
        ResponseWriter = (context, report) =>
        {
            context.Response.ContentType = "text/plain; charset=utf-8";
            return context.Response.WriteAsync(string.Join('\n', report.Entries.Values.Select(entry => entry.Description).OfType<string>().Prepend(report.Status.ToString())));
        },
    });

    private sealed class StoreHealth(RunStore store, RunLoops loops) : IHealthCheck
    {
        public Task<HealthCheckResult> CheckHealthAsync(HealthCheckContext context, CancellationToken cancellationToken = default) => Task.FromResult(
            store.Trouble is { } trouble ? HealthCheckResult.Unhealthy(trouble)
            : loops.Damaged is > 0 and var count ? HealthCheckResult.Degraded($"Damaged runs: {count}. The list of runs says which, and why.")
            : HealthCheckResult.Healthy());
    }
}
