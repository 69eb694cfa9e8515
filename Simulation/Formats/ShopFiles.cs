using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats.Benchmarks;
using PetNMA.Simulation.Formats.Lekin;
using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <param name="Name">As <c>--format</c> spells it.</param>
/// <param name="Extensions">They choose the reader when none recognises the content.</param>
internal sealed record ShopReader(string Name, string[] Extensions, Func<InputFile, bool> Recognises, Func<ReadRequest, ShopReading> Read)
{
    /// <summary>Its files may hold several shops, and it heeds <c>--instance</c> itself.</summary>
    public bool PicksInstance { get; init; }
}

/// <summary>Reads a shop in any format. The content tells the format, and the extension is a hint.</summary>
internal static class ShopFiles
{
    // The first that recognises a file reads it.
    private static readonly ShopReader[] Readers =
    [
        new("xlsx", [".xlsx", ".xlsm", ".xls"], RoutingSheet.IsWorkbook, RoutingSheet.ReadWorkbook) { PicksInstance = true },
        new("tsv", [".tsv"], RoutingSheet.IsTabbed, RoutingSheet.ReadText),
        new("csv", [".csv"], RoutingSheet.IsSeparated, RoutingSheet.ReadText),
        new("json", [".json"], ShopJson.Recognises, ShopJson.Read),
        new("lekin", [".job", ".mch"], LekinReader.Recognises, LekinReader.Read),
        new(TaillardText.Format, [], TaillardText.Recognises, TaillardText.Read) { PicksInstance = true },
        new(BenchmarkText.FlexibleFormat, [".fjs", ".txt"], BenchmarkText.Recognises, BenchmarkText.Read) { PicksInstance = true },
        new(BenchmarkText.PairsFormat, [".jsp"], BenchmarkText.Recognises, BenchmarkText.Read) { PicksInstance = true },
    ];

    public static IReadOnlyList<string> Formats { get; } = Array.ConvertAll(Readers, reader => reader.Name);

    public static Shop Read(Stream stream, string fileName) => Read(stream, fileName, new ReadOptions()).Shop;

    /// <param name="beside">Gives the file of the same name with another extension, or null if there is none.</param>
    public static ShopReading Read(Stream stream, string fileName, ReadOptions options, Func<string, InputFile?>? beside = null)
    {
        var file = InputFile.Read(stream, fileName);
        var reader = options.Format is { } format ? Named(format) : Recognise(file);
        var request = new ReadRequest(file, options, beside ?? (_ => null));
        var reading = reader.Read(request);

        // A sheet's reader judges the options itself: a workbook may hold several shops.
        if (reading.Columns.Count == 0)
        {
            if (!reader.PicksInstance)
            {
                Instance.Pick([new Instance(reading.Shop.Name, [])], request);
            }

            if (options.Columns is { Count: > 0 } || options.DateOrder is not null)
            {
                reading = reading with { Notes = [.. reading.Notes, "this is not a sheet, so --column and --date-order have no effect"] };
            }
        }

        return reading.Format.Length > 0 ? reading : reading with { Format = reader.Name };
    }

    private static ShopReader Named(string format) =>
        Array.Find(Readers, reader => reader.Name.Equals(format, StringComparison.OrdinalIgnoreCase))
        ?? throw InputErrors.Only("--format", UserText.Unknown("format", format, Formats));

    // Where nothing fits, the format that the extension promises says best what is wrong.
    private static ShopReader Recognise(InputFile file) =>
        Array.Find(Readers, reader => reader.Recognises(file))
        ?? Array.Find(Readers, reader => reader.Extensions.Contains(file.Extension))
        ?? throw InputErrors.Only($"{file.Name}, line 1", $"not a shop in a known format: {string.Join(", ", Formats)}");
}
