using System.Text;

namespace PetNMA.Server.Cli.Paper;

internal sealed record ColumnGroup(string Title, params string[] Headings);

/// <summary>A table of figures whose columns stand in titled groups, after one column of labels.</summary>
internal static class GroupedTable
{
    private const string Gap = "   ";

    /// <param name="rows">Each has its label, and then a cell for each heading of each group.</param>
    public static void AppendGroups(this StringBuilder text, string labelHeading, IReadOnlyList<ColumnGroup> groups, IEnumerable<string[]> rows)
    {
        List<string[]> cells = [[labelHeading, .. groups.SelectMany(group => group.Headings)], .. rows];
        var widths = cells[0].Select((_, column) => cells.Max(row => row[column].Length)).ToArray();
        List<StringBuilder> lines = [new(new string(' ', widths[0])), .. cells.Select(row => new StringBuilder(row[0].PadRight(widths[0])))];
        var first = 1;
        foreach (var group in groups)
        {
            var columns = Enumerable.Range(first, group.Headings.Length);
            List<string> parts = [group.Title, .. cells.Select(row => string.Join(' ', columns.Select(column => row[column].PadLeft(widths[column]))))];
            var width = parts.Max(part => part.Length);
            foreach (var (line, part) in lines.Zip(parts))
            {
                line.Append(Gap).Append(part.PadLeft(width));
            }

            first += group.Headings.Length;
        }

        text.AppendLine();
        lines.ForEach(line => text.Append(line).AppendLine());
    }
}
