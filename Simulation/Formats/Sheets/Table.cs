using System.Globalization;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

internal enum CellKind
{
    Text,
    Number,

    /// <summary>Its value is in seconds.</summary>
    Elapsed,

    /// <summary>Its value counts days as <see cref="DateTime.FromOADate"/> does.</summary>
    Date,

    /// <summary>Its text says why it has no value.</summary>
    Broken,
}

internal readonly record struct Cell(string Text, CellKind Kind = CellKind.Text, double Value = 0)
{
    private static readonly HashSet<string> Nothing =
        new(["-", "--", "\u2013", "\u2014", "n/a", "na", "null", "none", "00000000", "00.00.0000", "0000-00-00"], StringComparer.OrdinalIgnoreCase);

    public static Cell Empty { get; } = new("");

    /// <summary>The text with its line breaks, if it has any. They may part a list.</summary>
    public string? Lines { get; init; }

    public bool IsEmpty => Text.Length == 0;

    /// <summary>It is one of the ways to write that there is no value.</summary>
    public bool IsNothing => Nothing.Contains(Text);

    public string Quoted => UserText.Quote(Text);

    /// <summary>Without the characters that nobody sees, and with one plain space for each run of white space.</summary>
    public static Cell Of(string text) => new(
        text.AsSpan().ContainsAnyExceptInRange(' ', '~') || text.Contains("  ", StringComparison.Ordinal)
            ? string.Join(' ', string.Concat(text.Split('\u200B', '\uFEFF', '\u200E', '\u200F', '\u2060', '\u00AD')).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            : text.Trim())
    { Lines = text.Contains('\n') ? text : null };
}

/// <param name="Number">Its line or row, from 1.</param>
internal sealed record Row(int Number, Cell[] Cells)
{
    public bool IsHidden { get; init; }

    /// <summary>Of a row that holds a whole job: the column that this operation came from, and its place in the route.</summary>
    public (Heading Column, int Step)? Origin { get; init; }

    public Cell this[int column] => column >= 0 && column < Cells.Length ? Cells[column] : Cell.Empty;
}

/// <summary>Cells of one column that show the value of the first.</summary>
internal readonly record struct Merge(int Column, int FirstRow, int LastRow);

/// <summary>The cells of a text file or a worksheet. Rows are read as they are asked for, and empty ones are left out.</summary>
internal abstract class Table
{
    public const int MostColumns = 1000;

    /// <summary>The file, and the sheet in it.</summary>
    public abstract string Name { get; }

    /// <summary>Null for a worksheet.</summary>
    public virtual char? Separator => null;

    /// <summary>Known once all rows have been read.</summary>
    public List<Merge> Merges { get; } = [];

    public static string Letters(int column) => (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public abstract IEnumerable<Row> Rows();

    public string Line(int row) => string.Create(CultureInfo.InvariantCulture, $"{(Separator is null ? "row" : "line")} {row}");

    public string Spot(int row, int column, string heading) => Separator is null
        ? string.Create(CultureInfo.InvariantCulture, $"cell {Letters(column)}{row}")
        : $"{Line(row)}, column {UserText.Quote(heading)}";

    public string Place(int row) => $"{Name}, {Line(row)}";
}
