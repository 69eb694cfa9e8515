using System.Globalization;
using System.Xml;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

internal sealed class Worksheet(Workbook book, string title, string part) : Table
{
    private const int MostMerges = 1_000_000;

    public string Title => title;

    public bool IsHidden { get; init; }

    public override string Name => $"{book.FileName}, sheet {UserText.Quote(title)}";

    public override IEnumerable<Row> Rows()
    {
        using var xml = book.Open(part);
        var cells = new List<Cell>();
        var (number, column, hidden) = (0, -1, false);
        Merges.Clear();
        while (Workbook.Next(xml))
        {
            switch (xml.NodeType, xml.LocalName)
            {
                case (XmlNodeType.Element, "row"):
                    var next = xml["r"] is { } given ? Whole(given) : number + 1;
                    (number, column, hidden) = (next > number ? next : throw new InvalidDataException(), -1, xml["hidden"] is "1" or "true");
                    cells.Clear();
                    break;
                case (XmlNodeType.Element, "c"):
                    column = xml["r"] is { } address ? Address(address).Column : column + 1;
                    Put(cells, number, column, ReadCell(xml));
                    break;
                case (XmlNodeType.EndElement, "row") when cells.Count > 0:
                    yield return new Row(number, [.. cells]) { IsHidden = hidden };
                    cells.Clear();
                    break;
                case (XmlNodeType.Element, "mergeCell") when xml["ref"]?.Split(':') is [var from, var to]:
                    Merges.Add(Merges.Count < MostMerges
                        ? new Merge(Address(from).Column, Address(from).Row, Address(to).Row)
                        : throw InputErrors.TooMany(Name, "merged cells", MostMerges));
                    break;
            }
        }
    }

    private static int Whole(ReadOnlySpan<char> text) => int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var value) ? value : throw new InvalidDataException();

    private static (int Column, int Row) Address(string address)
    {
        var letters = address.AsSpan().IndexOfAnyExceptInRange('A', 'Z');
        return letters is >= 1 and <= 3
            ? (address.Take(letters).Aggregate(0, (column, letter) => (column * 26) + letter - 'A' + 1) - 1, Whole(address.AsSpan(letters)))
            : throw new InvalidDataException();
    }

    private void Put(List<Cell> cells, int row, int column, Cell cell)
    {
        if (cell.IsEmpty)
        {
            return;
        }

        if (column >= MostColumns)
        {
            throw InputErrors.TooMany(Place(row), "columns", MostColumns);
        }

        cells.AddRange(Enumerable.Repeat(Cell.Empty, column >= cells.Count ? column - cells.Count : throw new InvalidDataException()));
        cells.Add(cell);
    }

    private Cell ReadCell(XmlReader xml)
    {
        var (type, style, depth, open) = (xml["t"], xml["s"], xml.Depth, !xml.IsEmptyElement);
        var (value, inside, formula) = ((string?)null, "", false);
        while (open && Workbook.Next(xml) && xml.Depth > depth)
        {
            if (xml.NodeType == XmlNodeType.Element)
            {
                inside = xml.LocalName;
                formula |= inside == "f";
                value = inside == "is" ? Workbook.ReadText(xml) : inside == "v" ? value ?? "" : value;
            }
            else if (inside == "v" && xml.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                value = xml.Value;
            }
        }

        value = formula && book.AwaitsCalculation && value is "0" or "0.0" or "" ? null : value;
        return (type, value) switch
        {
            ("str" or "inlineStr", not null) => Cell.Of(value),
            (_, null or "") => formula ? new Cell("holds a formula without its result; open the workbook in a spreadsheet, and save it again", CellKind.Broken) : Cell.Empty,
            ("s", _) => Cell.Of(book.Strings.ElementAtOrDefault(Whole(value)) ?? throw new InvalidDataException()),
            ("e", _) => new Cell($"holds the error {UserText.Excerpt(value)}", CellKind.Broken),
            ("b", _) => new Cell(value == "1" ? "TRUE" : "FALSE"),
            ("d", _) => Cell.Of(value),
            _ when double.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number) =>
                (book.Formats.ElementAtOrDefault(Whole(style ?? "0")) ?? CellFormat.General).Show(number, book.CountsFrom1904),
            _ => throw new InvalidDataException(),
        };
    }
}
