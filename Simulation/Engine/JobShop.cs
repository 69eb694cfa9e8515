using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Engine;

/// <summary>A shop that has been checked. It never changes, so threads may share it.</summary>
public sealed class JobShop
{
    private JobShop(ShopReading reading) => (Shop, Document, Notes) = (reading.Shop, reading.Document, reading.Notes);

    /// <summary>The shop as <c>petnma-shop/1</c>, whatever format it was read from.</summary>
    public ShopDocument Document { get; }

    /// <summary>What the reader assumed or passed over.</summary>
    public IReadOnlyList<string> Notes { get; }

    internal Shop Shop { get; }

    /// <summary>A shop that comes with the engine, such as <c>fms05</c>.</summary>
    /// <exception cref="RefusalException">There is none of that name. The message lists them.</exception>
    public static JobShop BuiltIn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return new(BuiltInShops.Read(name, new ReadOptions()));
    }

    /// <summary>Reads a file's name and content, in any format that the command line reads.</summary>
    /// <exception cref="RefusalException">Each of its problems names a place in the file and a cause.</exception>
    public static JobShop Read(ShopSource file)
    {
        ArgumentNullException.ThrowIfNull(file);
        return new(file.Content is null ? BuiltInShops.Read(file.Name, file.Options ?? new ReadOptions()) : UploadedShops.Read(file));
    }

    /// <summary>Checks a shop that was built in code.</summary>
    /// <exception cref="RefusalException">Each of its problems names a place in the document and a cause.</exception>
    public static JobShop From(ShopDocument document)
    {
        ArgumentNullException.ThrowIfNull(document);
        return new(new ShopReading(ShopValidator.Validate(document), document));
    }
}
