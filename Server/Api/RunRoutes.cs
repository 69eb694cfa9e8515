using System.Globalization;
using System.Security.Claims;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.AspNetCore.Mvc;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Http;
using PetNMA.Server.Replay;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Shops;
using static PetNMA.Server.Http.HttpBodies;

namespace PetNMA.Server.Api;

internal static class RunRoutes
{
    public const string Prefix = "/api/v1";
    public const int LargestPage = 1000;
    public const int LargestOrderBytes = 1024 * 1024;

    public static void MapRunRoutes(this IEndpointRouteBuilder routes)
    {
        var runs = routes.MapGroup($"{Prefix}/runs").AddEndpointFilter(Problems.FromRefusalsAsync);
        runs.MapGet("", (RunHost host) => host.ListAsync());
        runs.MapGet("{id}", ([AsParameters] AskedInstant instant) => instant.ReadAsync());
        runs.MapGet("{id}/net", ([AsParameters] AskedInstant instant) => instant.DescribeNetAsync());
        runs.MapGet("{id}/timeline", (string id, string? lap, Timelines timelines, CancellationToken cancellation) => timelines.ReadAsync(id, lap, cancellation));
        runs.MapGet("{id}/net/{matrix}.csv", MatrixDownload.GetAsync);
        runs.MapPlanDownloads();
        runs.MapGet("{id}/events", (string id, string? after, string? limit, RunHost host) => host.Find(id).ReadEventsAsync(
            Whole(nameof(after), after, 0, long.MaxValue) ?? 0,
            (int?)Whole(nameof(limit), limit, 1, LargestPage) ?? LargestPage));

        var changes = runs.MapGroup("").RequireAuthorization(AccessSetup.Operator);
        changes.MapPost("", async (HttpRequest request, RunHost host, CancellationToken cancellation) =>
        {
            host.RequireRoom();
            var wanted = RequestBodies.NewRun(await BodyAsync(request, ShopLimits.FileBytes));
            var run = await host.CreateAsync(wanted with { By = request.HttpContext.User.OperatorName() }, cancellation: cancellation);
            var snapshot = await run.ReadAsync();
            return TypedResults.Created($"{request.PathBase}{Prefix}/runs/{snapshot.Id}", snapshot);
        });
        changes.MapDelete("{id}", async (string id, ClaimsPrincipal user, RunHost host, AccessLog log) =>
        {
            await host.DeleteAsync(id);
            log.RunDeleted(id, user.OperatorName());
            return TypedResults.NoContent();
        });
        changes.MapPost("{id}/faults", async (string id, HttpRequest request, [FromHeader(Name = "Idempotency-Key")] string? key, RunHost host) =>
            (await ExecuteAsync(host.Find(id), request, new ClockCommand.BreakOnce(RequestBodies.Fault(await BodyAsync(request)), key))).Fault);
        changes.MapPost("{id}/repairs", async (string id, HttpRequest request, RunHost host) =>
        {
            await ExecuteAsync(host.Find(id), request, new RunCommand.Repair(RequestBodies.Repair(await BodyAsync(request)).Machine));
            return TypedResults.NoContent();
        });
        changes.MapPost("{id}/reports", async (string id, HttpRequest request, RunHost host) =>
        {
            await ExecuteAsync(host.Find(id), request, ReportBodies.Read(await BodyAsync(request)));
            return TypedResults.NoContent();
        });
        changes.MapDelete("{id}/reports", async (string id, string? refused, HttpRequest request, RunHost host) =>
        {
            await ExecuteAsync(host.Find(id), request, new RunCommand.DismissReport(Whole(nameof(refused), refused, 1, long.MaxValue) ?? throw InputErrors.Only(nameof(refused), "is missing from the query")));
            return TypedResults.NoContent();
        });
        changes.MapPut("{id}/clock", async (string id, HttpRequest request, RunHost host) =>
            (await ExecuteAsync(host.Find(id), request, new ClockCommand.ChangeClock(RequestBodies.Clock(await BodyAsync(request))))).Snapshot.Clock);
        changes.MapPost("{id}/step",
            async (string id, HttpRequest request, RunHost host) => (await ExecuteAsync(host.Find(id), request, new ClockCommand.Step())).Snapshot);
        changes.MapPut("{id}/display", (string id, RunHost host) => SetOnDisplayAsync(host, id, on: true));
        changes.MapDelete("{id}/display", (string id, RunHost host) => SetOnDisplayAsync(host, id, on: false));
        MapInterventions(changes);
    }

    // A job's id is any text, slashes too, so it travels in the body or the query and never in the path.
    private static void MapInterventions(RouteGroupBuilder changes)
    {
        changes.MapPost("{id}/orders", WithBody(InterventionBodies.Order, LargestOrderBytes));
        changes.MapPatch("{id}/orders", WithBody(InterventionBodies.OrderChange));
        changes.MapDelete("{id}/orders", (string id, string? job, HttpRequest request, RunHost host) =>
            InterveneAsync(host.Find(id), request, new Intervention.CancelOrder(job ?? throw InputErrors.Only("job", "is missing from the query"))));
        changes.MapPost("{id}/progress", WithBody(InterventionBodies.Progress));
        changes.MapPost("{id}/stops", WithBody(InterventionBodies.Stop));
        changes.MapPatch("{id}/stops", WithBody(InterventionBodies.StopChange));
        changes.MapDelete("{id}/stops", (string id, string? machine, string? from, string? until, HttpRequest request, RunHost host) => InterveneAsync(
            host.Find(id),
            request,
            new Intervention.ChangeStop(machine, Number(nameof(from), from) ?? throw InputErrors.Only(nameof(from), "is missing from the query"), Number(nameof(until), until), 0)));
        changes.MapPatch("{id}/faults", WithBody(InterventionBodies.RepairCorrection));
        changes.MapPost("{id}/absences", WithBody(InterventionBodies.Absence));
        changes.MapPost("{id}/returns", WithBody(InterventionBodies.Return));
        changes.MapPost("{id}/pins", WithBody(InterventionBodies.Pin));
        changes.MapDelete("{id}/pins", (string id, string? job, string? index, HttpRequest request, RunHost host) =>
            InterveneAsync(host.Find(id), request, new Intervention.Unpin(job, (int?)Whole(nameof(index), index, 0, int.MaxValue))));

        static Func<string, HttpRequest, RunHost, Task<NoContent>> WithBody(Func<ReadOnlyMemory<byte>, Intervention> read, int limit = LargestCommandBytes) =>
            async (id, request, host) => await InterveneAsync(host.Find(id), request, read(await BodyAsync(request, limit)));
    }

    private static Task<Receipt> ExecuteAsync(IRun run, HttpRequest request, RunCommand command) =>
        run.ExecuteAsync(command with { By = request.HttpContext.User.OperatorName() });

    private static async Task<NoContent> SetOnDisplayAsync(RunHost host, string id, bool on)
    {
        await host.SetOnDisplayAsync(id, on);
        return TypedResults.NoContent();
    }

    private static async Task<NoContent> InterveneAsync(IRun run, HttpRequest request, Intervention intervention)
    {
        await ExecuteAsync(run, request, new RunCommand.Intervene(intervention));
        return TypedResults.NoContent();
    }

    private static double? Number(string name, string? text) =>
        text is null ? null
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value) ? value
        : throw InputErrors.Only(name, $"{UserText.Quote(text)} is not a number, such as 12.5");

    public static long? Whole(string name, string? text, long least, long most) =>
        text is null ? null
        : long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) && value >= least && value <= most ? value
        : throw InputErrors.Only(name, $"{UserText.Quote(text)} is not a whole number from {least}{(most < long.MaxValue ? $" to {most}" : "")}");
}
