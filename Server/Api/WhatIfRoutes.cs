using PetNMA.Server.Access;
using PetNMA.Server.Http;
using PetNMA.Server.WhatIf;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Api;

internal static class WhatIfRoutes
{
    public static void AddWhatIf(this IServiceCollection services) => services.AddSingleton<Previews>().AddScoped<IWhatIf, CircuitPreviews>();

    /// <summary>Each takes the body of the route that makes the change.</summary>
    public static void MapWhatIfRoutes(this IEndpointRouteBuilder routes)
    {
        var group = routes.MapGroup($"{RunRoutes.Prefix}/runs/{{id}}/what-if").AddEndpointFilter(Problems.FromRefusalsAsync).RequireAuthorization(AccessSetup.Operator);
        group.MapPost("faults", Preview(body => new Proposal.Break(RequestBodies.Fault(body))));
        group.MapPost("stops", Preview(body => new Proposal.Intervene(InterventionBodies.Stop(body))));
        group.MapPost("absences", Preview(body => new Proposal.Intervene(InterventionBodies.Absence(body))));
        group.MapPost("returns", Preview(body => new Proposal.Intervene(InterventionBodies.Return(body))));
        group.MapPost("orders", Preview(body => new Proposal.Intervene(InterventionBodies.Order(body)), RunRoutes.LargestOrderBytes));
    }

    private static Func<string, HttpRequest, Previews, CancellationToken, Task<WhatIfPreview>> Preview(
        Func<ReadOnlyMemory<byte>, Proposal> read, int limit = HttpBodies.LargestCommandBytes) =>
        async (id, request, previews, cancellation) => await previews.PreviewAsync(id, read(await HttpBodies.BodyAsync(request, limit)), cancellation);
}
