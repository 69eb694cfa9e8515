using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats.Benchmarks;
using PetNMA.Simulation.Formats.Lekin;
using PetNMA.Simulation.Formats.Sheets;

namespace PetNMA.Simulation.Formats;

/// <param name="Name">As <c>--to</c> spells it.</param>
/// <param name="Write">Takes a valid document, and gives a note for each thing that the format loses. It refuses a shop that the format cannot hold.</param>
internal sealed record ShopWriter(string Name, string Extension, Func<ShopDocument, Stream, IReadOnlyList<string>> Write)
{
    public bool IsBinary { get; init; }

    /// <summary>Writes the second file of a format that has two.</summary>
    public ShopWriter? Companion { get; init; }
}

/// <summary>The formats that a shop can be converted to.</summary>
internal static class ShopWriters
{
    public static IReadOnlyList<ShopWriter> All { get; } =
    [
        new("json", ".json", ShopJsonWriter.Write),
        new("csv", ".csv", RoutingSheetWriter.Csv),
        new("tsv", ".tsv", RoutingSheetWriter.Tsv),
        new("xlsx", ".xlsx", RoutingSheetWriter.Xlsx) { IsBinary = true },
        new("fjs", ".fjs", FjsWriter.Write),
        new("lekin", ".job", LekinWriter.WriteJobs) { Companion = new("lekin", ".mch", LekinWriter.WriteMachines) },
        new("pnml", ".pnml", PnmlWriter.Write),
    ];
}
