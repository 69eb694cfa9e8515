using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using System.Xml;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>
/// An xlsx file (ECMA-376), streamed part by part. A library that loads a whole workbook cannot refuse a large one
/// early, and a formula without a stored result must not pass for an empty cell.
/// </summary>
internal sealed partial class Workbook : IDisposable
{
    public const int UnpackedBytes = 100 * 1024 * 1024;

    private const int MostParts = 10_000;
    private const int MostItems = 2_000_000;
    private const int DeepestElement = 50;

    private readonly ZipArchive zip;
    private readonly Dictionary<string, ZipArchiveEntry> parts = new(StringComparer.OrdinalIgnoreCase);

    public Workbook(InputFile file)
    {
        FileName = file.Name;
        zip = new ZipArchive(new MemoryStream(file.Bytes.ToArray()));
        if (zip.Entries.Count > MostParts)
        {
            throw InputErrors.TooMany(FileName, "parts in the workbook", MostParts);
        }

        // Unpacking stops at the size that an entry declares, so a false one gains nothing.
        if (zip.Entries.Sum(entry => Math.Abs((double)entry.Length)) > UnpackedBytes)
        {
            throw new RefusalException(Refusal.TooLarge, $"{FileName}: larger than {UnpackedBytes >> 20} MB when unpacked, which is the limit");
        }

        foreach (var entry in zip.Entries)
        {
            parts.TryAdd(entry.FullName.Replace('\\', '/').TrimStart('/'), entry);
        }

        if (!parts.ContainsKey("xl/workbook.xml"))
        {
            throw InputErrors.Only(FileName, "this archive is not an xlsx workbook; save the sheet as .xlsx or .csv");
        }

        var links = Elements("xl/_rels/workbook.xml.rels", "Relationship")
            .Select(xml => (Id: xml["Id"] ?? "", Type: xml["Type"] ?? "", Part: xml["Target"] is ['/', .. var path] ? path : $"xl/{xml["Target"]}"))
            .ToList();
        ReadSheets(links.Where(link => link.Type.EndsWith("/worksheet", StringComparison.Ordinal)).DistinctBy(link => link.Id).ToDictionary(link => link.Id, link => link.Part));
        if (links.Find(link => link.Type.EndsWith("/sharedStrings", StringComparison.Ordinal)).Part is { } strings)
        {
            Strings = [.. Elements(strings, "si").Select(ReadText)];
        }

        if (links.Find(link => link.Type.EndsWith("/styles", StringComparison.Ordinal)).Part is { } styles)
        {
            ReadFormats(styles);
        }
    }

    public string FileName { get; }

    public List<Worksheet> Sheets { get; } = [];

    public List<string> Strings { get; } = [];

    /// <summary>By a cell's style.</summary>
    public List<CellFormat> Formats { get; } = [];

    public bool CountsFrom1904 { get; private set; }

    /// <summary>Its writer left the formulas to the spreadsheet that opens it, and may have stored 0 for each.</summary>
    public bool AwaitsCalculation { get; private set; }

    /// <summary>The text of the string element that the reader stands on, without its phonetic hints.</summary>
    public static string ReadText(XmlReader xml)
    {
        var text = new StringBuilder();
        var (depth, inside, phonetic) = (xml.Depth, "", false);
        var open = !xml.IsEmptyElement;
        while (open && Next(xml) && xml.Depth > depth)
        {
            if (xml.NodeType is XmlNodeType.Element or XmlNodeType.EndElement)
            {
                inside = xml.NodeType == XmlNodeType.Element && !xml.IsEmptyElement ? xml.LocalName : "";
                phonetic = xml.LocalName == "rPh" ? inside == "rPh" : phonetic;
            }
            else if (inside == "t" && !phonetic)
            {
                text.Append(xml.Value);
            }
        }

        return Escape().Replace(text.ToString(), match => $"{(char)int.Parse(match.ValueSpan[2..6], NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");
    }

    public static bool Next(XmlReader xml) => xml.Read() && (xml.Depth <= DeepestElement ? true : throw new InvalidDataException());

    public XmlReader Open(string part) => XmlReader.Create(
        parts.GetValueOrDefault(part)?.Open() ?? throw new InvalidDataException(),
        new XmlReaderSettings { CloseInput = true, IgnoreComments = true, IgnoreProcessingInstructions = true, MaxCharactersInDocument = UnpackedBytes });

    public void Dispose() => zip.Dispose();

    private IEnumerable<XmlReader> Elements(string part, params string[] names)
    {
        using var xml = Open(part);
        var count = 0;
        while (Next(xml))
        {
            if (xml.NodeType == XmlNodeType.Element && names.Contains(xml.LocalName))
            {
                yield return ++count <= MostItems ? xml : throw InputErrors.TooMany(FileName, "texts or styles", MostItems);
            }
        }
    }

    private void ReadSheets(Dictionary<string, string> partById)
    {
        var taken = new HashSet<string>(StringComparer.OrdinalIgnoreCase);
        foreach (var xml in Elements("xl/workbook.xml", "sheet", "workbookPr", "calcPr"))
        {
            CountsFrom1904 |= xml["date1904"] is "1" or "true";
            AwaitsCalculation |= xml["fullCalcOnLoad"] is "1" or "true";

            // The strict and the transitional standard differ in their namespaces.
            var id = xml["id", "http://schemas.openxmlformats.org/officeDocument/2006/relationships"] ?? xml["id", "http://purl.oclc.org/ooxml/officeDocument/relationships"];
            if (partById.TryGetValue(id ?? "", out var part) && taken.Add(part))
            {
                Sheets.Add(new Worksheet(this, xml["name"] ?? "", part) { IsHidden = xml["state"] is "hidden" or "veryHidden" });
            }
        }
    }

    private void ReadFormats(string part)
    {
        var custom = new Dictionary<string, CellFormat>();
        var list = "";
        foreach (var xml in Elements(part, "numFmt", "xf", "cellXfs", "cellStyleXfs"))
        {
            var id = xml["numFmtId"] ?? "0";
            if (xml.LocalName == "numFmt")
            {
                custom.TryAdd(id, CellFormat.OfCode(xml["formatCode"] ?? ""));
            }
            else if (xml.LocalName != "xf")
            {
                list = xml.LocalName;
            }
            else if (list == "cellXfs")
            {
                Formats.Add(custom.GetValueOrDefault(id) ?? CellFormat.BuiltIn(id));
            }
        }
    }

    [GeneratedRegex("_x[0-9A-Fa-f]{4}_")]
    private static partial Regex Escape();
}
