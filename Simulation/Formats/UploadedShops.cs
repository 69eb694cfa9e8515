using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads files that came over the wire. Their names are only names: nothing is looked up on a disk.</summary>
internal static class UploadedShops
{
    public static ShopReading Read(ShopSource source)
    {
        var (main, other) = source.Companion is { } second && Ends(second, ".job") ? (second, source) : (source, source.Companion);
        if (other is not null && !(Ends(main, ".job") && Ends(other, ".mch")))
        {
            throw InputErrors.Only($"{UserText.Quote(main.Name)} and {UserText.Quote(other.Name)}", "a shop is one file, or a LEKIN pair of a .job and a .mch file");
        }

        return ShopFiles.Read(Open(main), main.Name, source.Options ?? new ReadOptions(), extension => other is not null && Ends(other, extension) ? InputFile.Read(Open(other), other.Name) : null);
    }

    public static ShopOutline Outline(ShopSource source) =>
        new(ShopFiles.Formats, Header.FieldNames, RoutingSheet.Columns(InputFile.Read(Open(source), source.Name), source.Options ?? new ReadOptions()));

    private static bool Ends(ShopSource file, string extension) => file.Name.EndsWith(extension, StringComparison.OrdinalIgnoreCase);

    private static MemoryStream Open(ShopSource file) => new(file.Content ?? []);
}
