using PetNMA.Server.Clock;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats.Exports;

namespace PetNMA.Server.Api;

/// <summary>A run's plan, or what it has executed so far, as a file.</summary>
internal static class PlanDownload
{
    public static void MapPlanDownloads(this RouteGroupBuilder runs)
    {
        runs.MapGet("{id}/plan.{format}", (string id, string format, RunHost host) => FileAsync(host.Find(id), "plan", format, Timesheet.OfPlan));
        runs.MapGet("{id}/history.{format}", (string id, string format, RunHost host) => FileAsync(host.Find(id), "history", format, Timesheet.OfHistory));
    }

    private static async Task<IResult> FileAsync(IRun run, string kind, string extension, Func<RunSnapshot, Timesheet> select)
    {
        var (format, snapshot) = (ExportFormat.Named(extension, "format"), await run.ReadAsync());
        return TypedResults.File(format.Write(select(snapshot)), format.ContentType, DownloadNames.Of(snapshot.Name, $"{kind}.{format.Name}"));
    }
}
