using System.Threading.RateLimiting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.Http.HttpResults;
using PetNMA.Server.Access;
using PetNMA.Server.Archive;
using PetNMA.Server.Clock;
using PetNMA.Server.Http;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Api;

/// <summary>A whole run as one file, out and in.</summary>
internal static class RunFileRoutes
{
    public const int MostExports = 4;

    public static void MapRunFileRoutes(this IEndpointRouteBuilder routes)
    {
        var exports = new ConcurrencyLimiter(new ConcurrencyLimiterOptions { PermitLimit = MostExports });
        var runs = routes.MapGroup($"{RunRoutes.Prefix}/runs").AddEndpointFilter(Problems.FromRefusalsAsync);
        runs.MapGet("{id}/export", (string id, HttpContext context, RunHost host, JournalReader journal) => ExportAsync(host.Find(id), context, journal, exports));
        runs.MapPost("import", ImportAsync).RequireAuthorization(AccessSetup.Operator);
    }

    private static async Task<EmptyHttpResult> ExportAsync(IRun run, HttpContext context, JournalReader journal, ConcurrencyLimiter exports)
    {
        using var lease = exports.AttemptAcquire();
        if (!lease.IsAcquired)
        {
            throw new RefusalException(Refusal.Busy, $"{MostExports} runs are being exported; try again when one is done.");
        }

        // The answer waits until all that the run has done so far is stored.
        var snapshot = await run.ReadAsync();
        var (export, name) = (new RunExport(journal, snapshot.Id), DownloadNames.Of(snapshot.Name, "run.jsonl.gz"));
        await TypedResults.Stream(file => export.WriteAsync(file, context.RequestAborted), "application/gzip", name).ExecuteAsync(context);
        return TypedResults.Empty;
    }

    private static async Task<Created<RunSnapshot>> ImportAsync(HttpRequest request, RunImport import, CancellationToken cancellation)
    {
        var tooLarge = RunFileReader.TooLarge("bytes", import.Limits.FileBytes);
        if (request.HttpContext.Features.Get<IHttpMaxRequestBodySizeFeature>() is { IsReadOnly: false } body)
        {
            body.MaxRequestBodySize = import.Limits.FileBytes;
        }

        try
        {
            var run = request.ContentLength > import.Limits.FileBytes ? throw tooLarge : await import.ImportAsync(request.Body, cancellation);
            var snapshot = await run.ReadAsync();
            return TypedResults.Created($"{request.PathBase}{RunRoutes.Prefix}/runs/{snapshot.Id}", snapshot);
        }
        catch (BadHttpRequestException failure)
        {
            throw failure.StatusCode == StatusCodes.Status413PayloadTooLarge ? tooLarge : new RefusalException(Refusal.BadInput, $"file: did not arrive whole. {failure.Message}");
        }
    }
}
