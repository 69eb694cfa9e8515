using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>What was understood of a file.</summary>
/// <param name="Document">Valid, and with the user's options worked in: it gives the same shop again.</param>
internal sealed record ShopReading(Shop Shop, ShopDocument Document)
{
    /// <summary>As <c>--format</c> spells it. A reader leaves it empty unless it tells several formats apart.</summary>
    public string Format { get; init; } = "";

    /// <summary>What was assumed or passed over. They do not name the file.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    /// <summary>Empty unless the file is a sheet.</summary>
    public IReadOnlyList<ColumnUse> Columns { get; init; } = [];
}
