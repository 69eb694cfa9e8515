using System.Text.RegularExpressions;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>The ids in one column. Spellings that differ only in case are one id, spelt as it first was.</summary>
internal sealed partial class SheetNames(Sheet sheet, Field field)
{
    private readonly Dictionary<string, string> byKey = [];
    private readonly Dictionary<string, string> byLooks = [];

    public static string Key(string id) => UserText.Canonical(id).ToUpperInvariant();

    /// <summary>Null for an empty cell, and after an error.</summary>
    public string? Read(Row row) => Read(row, sheet[row, field]);

    /// <param name="cell">The row's, or a part of it.</param>
    public string? Read(Row row, Cell cell)
    {
        if (cell.IsEmpty)
        {
            return null;
        }

        var key = Key(cell.Text);
        if (byKey.TryGetValue(key, out var known))
        {
            if (UserText.Canonical(known) != UserText.Canonical(cell.Text))
            {
                sheet.Note($"{cell.Quoted} was taken as {UserText.Quote(known)}", row, field);
            }

            return known;
        }

        var fault = cell.Kind == CellKind.Broken ? cell.Text
            : cell.Kind is CellKind.Date or CellKind.Elapsed ? "is a date or time, which a spreadsheet may have made of an id; format the column as text"
            : Mangled().IsMatch(cell.Text) ? $"{cell.Quoted} is what a spreadsheet left of an id; format the column as text, and export it again"
            : InputValues.CheckId(cell.Text);
        if (fault is not null)
        {
            sheet.Error(row, field, fault);
            return null;
        }

        if (UserText.Loose(cell.Text).TrimStart('0') is { Length: > 0 } looks && !byLooks.TryAdd(looks, cell.Text))
        {
            sheet.Note($"{cell.Quoted} and {UserText.Quote(byLooks[looks])} look alike, but were kept apart", row, field);
        }

        return byKey[key] = cell.Text;
    }

    [GeneratedRegex(@"^([0-9]([.,][0-9]+)?E\+[0-9]{2}|#(N/A|REF!|NAME\?|VALUE!|DIV/0!))$")]
    private static partial Regex Mangled();
}
