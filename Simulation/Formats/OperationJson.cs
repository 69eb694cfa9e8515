using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads one operation of a job. Of a map it takes one entry more than a shop can have, which is enough for the validator to refuse it.</summary>
internal static class OperationJson
{
    private static readonly string[] Fields =
    [
        "station", "duration", "perPiece", "setup", "machines", "family", "wait", "step", "name", "after", "needs", "release", "tools", "size",
        "finished", "piecesDone", "runningOn",
    ];

    public static OperationDocument Read(JsonField operation, Epoch? epoch)
    {
        operation.RequireFields([], Fields);
        var entries = operation["machines"]?.Members().Take(ShopLimits.Machines + 1).ToList();
        return new OperationDocument
        {
            Step = operation["step"]?.Text(),
            Name = operation["name"]?.Text(),
            Station = operation["station"]?.Text(),
            Duration = operation["duration"]?.Number(),
            PerPiece = operation["perPiece"]?.Number(),
            Setup = operation["setup"]?.Number(),
            Family = operation["family"]?.Text(),
            Wait = operation["wait"]?.Number(),
            Machines = entries?.ToDictionary(entry => entry.Name, entry => (entry.Value.IsObject ? entry.Value["duration"] : entry.Value)?.Number() ?? 0),
            Modes = entries?.Exists(entry => entry.Value.IsObject) == true
                ? entries.Where(entry => entry.Value.IsObject).ToDictionary(entry => entry.Name, entry => ReadMode(entry.Value))
                : null,
            After = operation["after"]?.Items("indices", ShopLimits.Operations).Select(index => index.Count() ?? 0).ToList(),
            Needs = operation["needs"]?.Texts("jobs", ShopLimits.Operations),
            Release = operation["release"] is { } release ? ConstraintJson.Release(release, epoch) : null,
            Tools = operation["tools"]?.Members().Take(ShopLimits.Tools + 1).ToDictionary(use => use.Name, use => use.Value.Count() ?? 0),
            Size = operation["size"]?.Number(),
            Finished = operation["finished"]?.Flag(),
            PiecesDone = operation["piecesDone"]?.Count(),
            RunningOn = operation["runningOn"]?.Text(),
        };
    }

    private static ModeDocument ReadMode(JsonField entry)
    {
        var errorsBefore = entry.Errors.Count;
        entry.RequireFields([], ["duration", "perPiece", "setup", "workers"]);
        entry.Report(errorsBefore == entry.Errors.Count && (entry["duration"] ?? entry["perPiece"] ?? entry["workers"]) is null
            ? "needs a \"duration\", a \"perPiece\" or \"workers\""
            : null);
        return new ModeDocument
        {
            PerPiece = entry["perPiece"]?.Number(),
            Setup = entry["setup"]?.Number(),
            Workers = entry["workers"]?.Members().Take(ShopLimits.Workers + 1).ToDictionary(time => time.Name, time => time.Value.Number() ?? 0),
        };
    }
}
