using PetNMA.Server.Access;
using PetNMA.Server.Dashboard;
using PetNMA.Server.Duties;
using PetNMA.Server.Http;
using PetNMA.Server.Studies;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

internal static class StudyRoutes
{
    /// <summary>Studies get every core but one, which is left to the live runs.</summary>
    public static void AddStudies(this IServiceCollection services)
    {
        services.AddSingleton(provider => new LocalReplicator(Math.Max(1, Environment.ProcessorCount - 1), provider.GetRequiredService<TimeProvider>()));
        services.AddSingleton<IReplicator>(provider => provider.GetRequiredService<LocalReplicator>());
        services.AddSingleton<StudyStore>().AddSingleton<StudyHost>().AddSingleton<StudyPlayer>().AddSingleton<IDuty>(provider => provider.GetRequiredService<StudyPlayer>());
        services.AddScoped<IStudies, StudyOperator>();
    }

    public static void MapStudyRoutes(this IEndpointRouteBuilder routes)
    {
        var studies = routes.MapGroup($"{RunRoutes.Prefix}/studies").AddEndpointFilter(Problems.FromRefusalsAsync);
        studies.MapGet("", (StudyHost host) => host.List());
        studies.MapGet("{id}", (string id, StudyHost host) => host.Read(id));
        studies.MapGet("{id}/{file}", async (string id, string file, StudyHost host) =>
        {
            var format = StudyFile.All.FirstOrDefault(known => known.Name == file)
                ?? throw new RefusalException(Refusal.NotFound, UserText.Unknown("file", file, StudyFile.All.Select(known => known.Name)));
            var study = host.StudyOf(id);
            return TypedResults.File(await format.WriteAsync(study), format.ContentType, DownloadNames.Of(study.Setup.Shop.Name, $"study-{format.Name}"));
        });

        var changes = studies.MapGroup("").RequireAuthorization(AccessSetup.Operator);
        changes.MapPost("", async (HttpRequest request, StudyHost host) =>
        {
            var (shop, settings) = StudyBody.Read(await HttpBodies.BodyAsync(request, ShopLimits.FileBytes));
            var status = await host.StartAsync(shop, settings, request.HttpContext.User.OperatorName());
            return TypedResults.Created($"{request.PathBase}{RunRoutes.Prefix}/studies/{status.Id}", status);
        });
        changes.MapPost("{id}/cancel", async (string id, StudyHost host) =>
        {
            await host.CancelAsync(id);
            return host.Read(id);
        });
    }
}
