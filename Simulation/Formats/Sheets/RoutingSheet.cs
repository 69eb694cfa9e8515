using System.Globalization;
using System.Xml;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Reads a table with a row for each operation, as an ERP exports it.</summary>
internal static class RoutingSheet
{
    private const string Separators = ",;\t|";
    private const int BytesSearched = 64 * 1024;

    public static bool IsWorkbook(InputFile file) => file.Bytes.Span is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static bool IsTabbed(InputFile file) => file.Utf8.Span[..Math.Min(file.Utf8.Length, BytesSearched)].Contains((byte)'\t') && SeparatorIfKnown(file) == '\t';

    public static bool IsSeparated(InputFile file) => SeparatorIfKnown(file) is not null;

    public static ShopReading ReadText(ReadRequest request)
    {
        var sheet = OpenText(request.File, request.Options);
        if (request.File.IsLegacyText)
        {
            sheet.Note("text that is not UTF-8 was read as Windows-1252; if names look wrong, save it as UTF-8");
        }

        return Read(sheet, request);
    }

    public static ShopReading ReadWorkbook(ReadRequest request) => InWorkbook(request.File, request.Options, sheet => Read(sheet, request));

    /// <summary>What the columns are taken as, also of a sheet that gives no shop. None if the file has no table.</summary>
    public static IReadOnlyList<ColumnUse> Columns(InputFile file, ReadOptions options)
    {
        try
        {
            return IsWorkbook(file) ? InWorkbook(file, options, sheet => sheet.Header.Uses)
                : (options.Format ?? file.Extension.TrimStart('.')) is "csv" or "tsv" || (options.Format is null && IsSeparated(file)) ? OpenText(file, options).Header.Uses
                : [];
        }
        catch (RefusalException)
        {
            return [];
        }
    }

    private static ShopReading Read(Sheet sheet, ReadRequest request)
    {
        sheet.Header.Require(sheet.Table);
        var rows = OperationRows.Read(sheet);
        var numbers = new SheetNumbers(sheet, rows);
        var times = new SheetTimes(sheet, rows, numbers, request.Options);
        var routes = new SheetRoutes(sheet, rows, numbers, times);
        var document = routes.Build(request.File.Stem);
        sheet.Errors.ThrowIfAny();
        if (!sheet.Has(Field.Step) && sheet.Header.Spread.Count == 0)
        {
            sheet.Note("there is no step column, so each row is a step of its own, in the order of the rows");
        }

        var units = sheet.Taken.DistinctBy(heading => heading.Field)
            .ToDictionary(heading => Heading.NameOf(heading.Field!.Value), heading => times.UnitOf(heading.Field!.Value));
        return request.Validate(document, sheet.Errors, routes.Locate) with
        {
            Notes = sheet.Notes,
            Columns = sheet.Header.Uses.ConvertAll(use => use with { Unit = units.GetValueOrDefault(use.Field ?? "") ?? use.Unit }),
        };
    }

    private static char? SeparatorIfKnown(InputFile file) =>
        !file.Utf8.Span.TrimStart(" \t\r\n"u8).StartsWith((byte)'{') && Sniff(file, null) is var (separator, header)
        && header.KnownFields >= (file.Extension is ".csv" or ".tsv" ? Header.FieldsNeeded - 1 : Header.FieldsNeeded) ? separator : null;

    private static Sheet OpenText(InputFile file, ReadOptions options)
    {
        var table = new SeparatedText(file, Sniff(file, options.Columns).Separator);
        return Open(table, options);
    }

    private static Sheet Open(Table table, ReadOptions options) => new(table, new Header([.. table.Rows().Take(Header.RowsSearched)], options.Columns));

    /// <summary>The separator is the one that gives the best header.</summary>
    private static (char Separator, Header Header) Sniff(InputFile file, IReadOnlyDictionary<string, string>? columns) => Separators
        .Select(separator => (Separator: separator, Header: new Header(SoundRows(new SeparatedText(file, separator, BytesSearched)), columns)))
        .MaxBy(guess => (guess.Header.KnownFields < 2 ? 0 : guess.Header.KnownFields, guess.Header.Headings.Count(heading => heading.Text.Any(char.IsLetter))));

    private static List<Row> SoundRows(Table table)
    {
        var rows = new List<Row>();
        try
        {
            foreach (var row in table.Rows().Take(Header.RowsSearched))
            {
                rows.Add(row);
            }
        }
        catch (RefusalException)
        {
            // Quotes do not fit under the wrong separator. Under the right one, reading reports this again.
        }

        return rows;
    }

    private static T InWorkbook<T>(InputFile file, ReadOptions options, Func<Sheet, T> read)
    {
        if (!file.Bytes.Span.StartsWith("PK"u8))
        {
            throw InputErrors.Only(file.Name, "not an xlsx workbook; if it is an old .xls or has a password, save it as a plain .xlsx or .csv");
        }

        try
        {
            using var book = new Workbook(file);
            return read(Choose(book, options));
        }
        catch (Exception damage) when (damage is InvalidDataException or XmlException or IOException or NotSupportedException)
        {
            throw InputErrors.Only(file.Name, "the workbook is damaged or cut short; open it in a spreadsheet, and save it again");
        }
    }

    private static Sheet Choose(Workbook book, ReadOptions options)
    {
        List<Worksheet> offered = options.Instance is not { } wanted ? book.Sheets.FindAll(sheet => !sheet.IsHidden) :
        [
            book.Sheets.Find(sheet => sheet.Title.Trim().Equals(wanted.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? (int.TryParse(wanted, CultureInfo.InvariantCulture, out var place) ? book.Sheets.ElementAtOrDefault(place - 1) : null)
            ?? throw InputErrors.Only("--instance", UserText.Unknown("sheet", wanted, book.Sheets.Select(sheet => sheet.Title))),
        ];
        var sheets = offered.ConvertAll(table => Open(table, options)).FindAll(sheet => sheet.Header.Headings.Count > 0);

        // Beside a sheet with a row for each operation, a matrix is more likely one of setups or costs.
        var routings = sheets.Where(sheet => sheet.Header.Missing.Count == 0)
            .GroupBy(sheet => sheet.Header.Spread.Count > 0).MinBy(kind => kind.Key)?.ToList() ?? [];
        if (routings.Count > 1)
        {
            throw InputErrors.Only(book.FileName, $"the sheets {Titles(routings.Select(sheet => sheet.Table))} each hold routings; choose one with --instance");
        }

        var chosen = routings.FirstOrDefault() ?? sheets.MaxBy(sheet => sheet.Header.KnownFields)
            ?? throw InputErrors.Only(book.FileName, options.Instance is null ? "every visible sheet is empty" : "that sheet is empty");
        if (book.Sheets.Count > 1)
        {
            chosen.Note($"read the sheet {Titles([chosen.Table])}, and passed over {Titles(book.Sheets.Where(sheet => sheet != chosen.Table))}");
        }

        return chosen;
    }

    private static string Titles(IEnumerable<Table> sheets) => string.Join(", ", sheets.Cast<Worksheet>().Select(sheet => UserText.Quote(sheet.Title)));
}
