using System.Collections;
using System.Globalization;

namespace PetNMA.Client.Shell;

/// <summary>Orders a grid's cells the same in every culture, with J2 before J10.</summary>
internal sealed class CellOrder : IComparer<object?>
{
    private static readonly StringComparer Names = StringComparer.Create(CultureInfo.InvariantCulture, CompareOptions.NumericOrdering | CompareOptions.IgnoreCase);

    public static CellOrder Instance { get; } = new();

    public int Compare(object? x, object? y) => x is string first && y is string second ? Names.Compare(first, second) : Comparer.DefaultInvariant.Compare(x, y);
}
