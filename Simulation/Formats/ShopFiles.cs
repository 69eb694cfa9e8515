using PetNMA.Simulation.Formats.Benchmarks;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads a shop in any format. The content tells the format, and the extension is a hint.</summary>
internal static class ShopFiles
{
    // The first format that recognises a file reads it.
    private static readonly (Func<InputFile, bool> Recognises, Func<InputFile, Shop> Read)[] Formats =
    [
        (ShopJson.Recognises, ShopJson.Read),
        (BenchmarkText.Recognises, BenchmarkText.Read),
    ];

    public static Shop Read(Stream stream, string fileName)
    {
        var file = InputFile.Read(stream, fileName);
        foreach (var (recognises, read) in Formats)
        {
            if (recognises(file))
            {
                return read(file);
            }
        }

        // Nothing fits, so the format that the extension promises says best what is wrong.
        return file.Extension switch
        {
            ".json" => ShopJson.Read(file),
            ".fjs" or ".jsp" or ".txt" => BenchmarkText.Read(file),
            _ => throw InputErrors.Only($"{file.Name}, line 1", "not a shop in a known format: JSON, flexible job shop text (.fjs) or OR-Library job shop text"),
        };
    }
}
