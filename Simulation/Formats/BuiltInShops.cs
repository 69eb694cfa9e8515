using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>The shops that come with the product.</summary>
internal static class BuiltInShops
{
    private const string Prefix = "shops/";
    private const string Suffix = ".json";

    public static IReadOnlyList<string> Names { get; } =
    [
        .. typeof(BuiltInShops).Assembly.GetManifestResourceNames()
            .Where(resource => resource.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(resource => resource[Prefix.Length..^Suffix.Length])
            .Order(StringComparer.Ordinal),
    ];

    public static bool Has(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static Shop Load(string name) => Read(name, new ReadOptions()).Shop;

    public static ShopReading Read(string name, ReadOptions options)
    {
        if (!Has(name))
        {
            throw new RefusalException(Refusal.BadInput, $"shop: {UserText.Quote(name)} is not built in; choose from {string.Join(", ", Names)}");
        }

        var file = name.ToLowerInvariant() + Suffix;
        using var stream = typeof(BuiltInShops).Assembly.GetManifestResourceStream(Prefix + file)!;
        return ShopFiles.Read(stream, file, options);
    }
}
