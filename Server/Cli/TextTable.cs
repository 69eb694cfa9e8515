using System.Globalization;
using System.Text;
using PetNMA.Simulation.Shops;
using Spectre.Console;

namespace PetNMA.Server.Cli;

/// <summary>Columns of plain text. A row is one line however long, so the output suits grep as well as the eye.</summary>
internal static class TextTable
{
    public static string Format(double number) => number.ToString("0.###", CultureInfo.InvariantCulture);

    /// <param name="rows">Text stands to the left of its column, and numbers to the right.</param>
    public static void AppendTable(this StringBuilder text, string[] headings, IEnumerable<object?[]> rows)
    {
        var values = rows.ToList();
        List<string[]> lines = [headings, .. values.Select(row => Array.ConvertAll(row, Cell))];
        var columns = headings
            .Select((_, column) => (Width: lines.Max(line => Width(line[column])), Left: values.Exists(row => row[column] is string)))
            .ToArray();
        text.AppendLine();
        foreach (var line in lines)
        {
            var cells = line.Zip(columns, (cell, column) =>
                column.Left ? cell + new string(' ', column.Width - Width(cell)) : cell.PadLeft(column.Width));
            text.AppendLine(string.Join("  ", cells).TrimEnd());
        }
    }

    private static string Cell(object? value) => value switch
    {
        null => "",
        string words => UserText.Printable(words),
        _ => Format(Convert.ToDouble(value, CultureInfo.InvariantCulture)),
    };

    private static int Width(string cell) => Ascii.IsValid(cell) ? cell.Length : WideWidth(cell);

    // Apart, so that Spectre is loaded only when it is needed.
    private static int WideWidth(string cell) => cell.GetCellWidth();
}
