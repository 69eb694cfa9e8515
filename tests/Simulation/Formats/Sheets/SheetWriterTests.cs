using System.IO.Compression;
using System.Text;
using System.Xml.Linq;
using ClosedXML.Excel;
using PetNMA.Simulation.Formats.Sheets;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

public sealed class SheetWriterTests
{
    private static readonly IReadOnlyList<object?>[] Rows = [["a", "b", "c", "d", "e"], ["=1+1", -2.5, new DateTime(2026, 3, 2, 6, 30, 0), null, "@x,\"y\""]];

    [Fact]
    public void Csv_guards_text_but_not_numbers() =>
        Assert.Equal("\uFEFFa,b,c,d,e\r\n'=1+1,-2.5,2026-03-02 06:30:00,,\"'@x,\"\"y\"\"\"\r\n", Encoding.UTF8.GetString(SheetWriter.Csv(Rows)));

    [Fact]
    public void Each_cell_of_a_workbook_has_its_address()
    {
        using var zip = new ZipArchive(new MemoryStream(SheetWriter.Xlsx([("a", Rows)])));

        var cells = XElement.Load(zip.GetEntry("xl/worksheets/sheet1.xml")!.Open()).Descendants().Where(cell => cell.Name.LocalName == "c" && cell.HasElements);
        Assert.Equal("A1 B1 C1 D1 E1 A2 B2 C2 E2", string.Join(' ', cells.Select(cell => cell.Attribute("r")?.Value)));
    }

    [Fact]
    public void Another_library_reads_the_workbook_with_its_types_and_legal_names()
    {
        string[] names = ["a/b", "A:B", "", "'History'", new('x', 40), new('x', 41)];

        using var book = new XLWorkbook(new MemoryStream(SheetWriter.Xlsx(names.Select(name => (name, Rows.AsEnumerable())))));

        var sheet = book.Worksheet(1);
        Assert.Equal(["a_b", "A_B (2)", "Sheet", "History (2)", new('x', 31), new string('x', 27) + " (2)"], book.Worksheets.Select(each => each.Name));
        Assert.Equal(("=1+1", false), (sheet.Cell("A2").GetText(), sheet.Cell("A2").HasFormula));
        Assert.Equal((-2.5, new DateTime(2026, 3, 2, 6, 30, 0)), (sheet.Cell("B2").GetDouble(), sheet.Cell("C2").GetDateTime()));
        Assert.Equal((true, 1), (sheet.Cell("A1").Style.Font.Bold, sheet.SheetView.SplitRow));
    }
}
