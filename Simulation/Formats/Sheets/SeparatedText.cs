using System.Text;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Separated text as RFC 4180 has it, and as people type it: with spaces around quotes, and inch marks in bare fields.</summary>
internal sealed class SeparatedText(InputFile file, char separator, int length = int.MaxValue) : Table
{
    private static readonly Encoding Legacy = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    private readonly ReadOnlyMemory<byte> bytes = file.Utf8[..Math.Min(length, file.Utf8.Length)];

    public override string Name => file.Name;

    public override char? Separator => separator;

    public override IEnumerable<Row> Rows()
    {
        var (at, line) = (0, 1);
        var cells = new List<Cell>();
        while (at < bytes.Length)
        {
            var first = line;
            cells.Clear();
            do
            {
                cells.Add(cells.Count < MostColumns ? ReadField(ref at, ref line) : throw InputErrors.TooMany(Place(first), "columns", MostColumns));
            }
            while (at < bytes.Length && bytes.Span[at++] == separator);

            at += bytes.Span[(at - 1)..].StartsWith("\r\n"u8) ? 1 : 0;
            line++;
            if (cells.Exists(cell => !cell.IsEmpty))
            {
                yield return new Row(first, [.. cells]);
            }
        }
    }

    // Cell by cell, so that one stray byte does not garble every other name.
    private static string Decode(ReadOnlySpan<byte> cell) => (System.Text.Unicode.Utf8.IsValid(cell) ? Encoding.UTF8 : Legacy).GetString(cell);

    // Old DOS programs end a file with Ctrl-Z, and ="007" is how exports make Excel keep the zeros.
    private static Cell Clean(string text) => Cell.Of(text is ['=', '"', .. var kept, '"'] && !kept.Contains('"') ? kept : FormulaGuard.Remove(text.Trim(' ', '\x1A')));

    private Cell ReadField(ref int at, ref int line)
    {
        var rest = bytes.Span[at..];
        var end = EndOfField(rest);
        if (!rest[..end].TrimStart(" \t"u8).StartsWith((byte)'"'))
        {
            at += end;
            return end == 0 ? Cell.Empty : Clean(Decode(rest[..end]));
        }

        var open = rest.IndexOf((byte)'"') + 1;
        var close = open - 2;
        do
        {
            var next = rest[(close + 2)..].IndexOf((byte)'"');
            close += next >= 0 ? next + 2 : throw InputErrors.Only(Place(line), "a quotation mark opens a cell here, and none closes it");
        }
        while (rest[close..].StartsWith("\"\""u8));

        var content = rest[open..close];
        var after = rest[(close + 1)..];
        after = after[..EndOfField(after)];
        if (!after.Trim(" \t\x1A"u8).IsEmpty)
        {
            throw InputErrors.Only(Place(line), "a quoted cell begins here, but more text follows its closing quotation mark; inside quotes, write the mark twice");
        }

        at += close + 1 + after.Length;
        line += Math.Max(content.Count((byte)'\n'), content.Count((byte)'\r'));
        return Clean(Decode(content).Replace("\"\"", "\"", StringComparison.Ordinal));
    }

    private int EndOfField(ReadOnlySpan<byte> rest) => rest.IndexOfAny((byte)separator, (byte)'\r', (byte)'\n') is >= 0 and var end ? end : rest.Length;
}
