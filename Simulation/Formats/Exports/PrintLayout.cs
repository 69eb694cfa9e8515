using System.Globalization;
using System.IO.Compression;
using System.Xml.Linq;

namespace PetNMA.Simulation.Formats.Exports;

/// <summary>Makes a workbook's sheets print one page wide, with their headings on every page. The library that writes them has no page setup.</summary>
internal static class PrintLayout
{
    // The format fixes where in a sheet each of these stands.
    private const string First = """<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>""";
    private const string Last = """<printOptions gridLines="1"/><pageMargins left="0.4" right="0.4" top="0.8" bottom="0.4" header="0.4" footer="0.2"/>"""
        + """<pageSetup orientation="landscape" fitToWidth="1" fitToHeight="0"/>"""
        + """<headerFooter><oddHeader>&amp;L&amp;B&amp;16&amp;A&amp;RPrinted &amp;D &amp;T</oddHeader></headerFooter>""";

    public static byte[] Apply(byte[] workbook)
    {
        using var source = new ZipArchive(new MemoryStream(workbook));
        using var content = new MemoryStream();
        using (var book = new ZipArchive(content, ZipArchiveMode.Create))
        {
            foreach (var part in source.Entries)
            {
                using var reader = new StreamReader(part.Open());
                using var writer = new StreamWriter(book.CreateEntry(part.FullName).Open());
                var xml = reader.ReadToEnd();
                writer.Write(part.FullName switch
                {
                    "xl/workbook.xml" => WithRepeatedHeadings(xml),
                    var name when name.StartsWith("xl/worksheets/sheet", StringComparison.Ordinal) => OnePageWide(xml),
                    _ => xml,
                });
            }
        }

        return content.ToArray();
    }

    // As text, since a tree of a large plan's cells would take many times its memory.
    private static string OnePageWide(string sheet)
    {
        var opened = sheet.IndexOf('>', sheet.IndexOf("<worksheet", StringComparison.Ordinal)) + 1;
        var closes = sheet.LastIndexOf("</worksheet>", StringComparison.Ordinal);
        return $"{sheet.AsSpan(0, opened)}{First}{sheet.AsSpan(opened..closes)}{Last}{sheet.AsSpan(closes)}";
    }

    private static string WithRepeatedHeadings(string workbook)
    {
        var root = XElement.Parse(workbook);
        var space = root.Name.Namespace;
        var sheets = root.Element(space + "sheets")!;
        sheets.AddAfterSelf(new XElement(space + "definedNames", sheets.Elements().Select((sheet, place) => new XElement(
            space + "definedName",
            new XAttribute("name", "_xlnm.Print_Titles"),
            new XAttribute("localSheetId", place.ToString(CultureInfo.InvariantCulture)),
            $"'{sheet.Attribute("name")!.Value.Replace("'", "''", StringComparison.Ordinal)}'!$1:$1"))));
        return root.ToString(SaveOptions.DisableFormatting);
    }
}
