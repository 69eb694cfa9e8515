using System.IO.Compression;
using ClosedXML.Excel;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using static PetNMA.Simulation.Tests.Formats.Sheets.SheetSamples;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

public sealed class WorkbookTests
{
    [Fact]
    public void Cells_mean_what_the_spreadsheet_shows()
    {
        var reading = Read(Workbook(sheet =>
        {
            sheet.Range("A2:A4").Merge();
            sheet.Range("B2:B3").Merge();
            sheet.Cell("A5").SetValue(7).Style.NumberFormat.Format = "000";
            sheet.Cell("D3").SetValue(TimeSpan.FromMinutes(14));
            sheet.Cell("F2").SetValue(1.5).Style.NumberFormat.Format = "0.0 \"h\"";
            sheet.Cell("A6").SetValue("Total");
            sheet.Cell("D6").FormulaA1 = "SUM(D2:D5)";
            sheet.Row(4).Hide();
            sheet.Row(1).InsertRowsAbove(2);
            sheet.Range("A1:G1").Merge().FirstCell().SetValue("Open orders");
            sheet.Workbook.AddWorksheet("Cover", 1).Cell("A1").SetValue("Week 10");
        }));

        Assert.Equal((CleanShop, "xlsx"), (Describe(reading.Shop), reading.Format));
        Assert.Contains("read the sheet \"Plan\", and passed over \"Cover\"", reading.Notes);
        Assert.Contains("row 6: hidden or filtered out, and read all the same", reading.Notes);
        Assert.Contains("row 8: passed over a total", reading.Notes);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Date_cells_are_read_in_both_date_systems(bool from1904)
    {
        var reading = Read(Workbook(sheet =>
        {
            // 46083 is 2 March 2026, and the other system begins 1462 days later.
            sheet.Workbook.Use1904DateSystem = from1904;
            sheet.Cell("F2").SetValue(46083.0625 - (from1904 ? 1462 : 0)).Style.NumberFormat.Format = "dd/mm/yyyy hh:mm";
        }));

        Assert.Equal((CleanShop, "2026-03-02T00:00"), (Describe(reading.Shop), reading.Document.Start));
    }

    [Fact]
    public void Cells_without_a_usable_value_are_named()
    {
        var book = Workbook(sheet =>
        {
            sheet.Cell("F2").FormulaA1 = "D2*2";
            sheet.Cell("D3").SetValue(new DateTime(2026, 5, 1));
            sheet.Cell("C4").SetValue(XLError.NoValueAvailable);
        });

        Assert.Collection(
            Assert.Throws<RefusalException>(() => Read(book)).Problems,
            problem => Assert.Contains("sheet \"Plan\", cell F2: holds a formula without its result", problem, StringComparison.Ordinal),
            problem => Assert.Contains("cell D3: \"2026-05-01 00:00\" is a date", problem, StringComparison.Ordinal),
            problem => Assert.Contains("cell C4: holds the error #N/A", problem, StringComparison.Ordinal));
    }

    [Fact]
    public void Dates_that_a_spreadsheet_converted_only_in_part_are_refused()
    {
        var book = Workbook(sheet =>
        {
            sheet.Cell("F2").SetValue(new DateTime(2026, 2, 3));
            sheet.Cell("F5").SetValue("25/03/2026");
        });

        Assert.Contains("swapped day and month", Assert.Throws<RefusalException>(() => Read(book)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Of_two_sheets_with_routings_the_user_chooses()
    {
        var book = Workbook(sheet => sheet.CopyTo("Old").Cell("D2").SetValue(1));

        Assert.Contains("\"Plan\", \"Old\" each hold routings", Assert.Throws<RefusalException>(() => Read(book)).Message, StringComparison.Ordinal);
        Assert.Equal(CleanShop, Describe(Read(book, new ReadOptions { Instance = "plan" }).Shop));
        Assert.Contains("Säge 1=1 ", Describe(Read(book, new ReadOptions { Instance = "2" }).Shop), StringComparison.Ordinal);
    }

    [Fact]
    public void A_small_file_that_unpacks_past_the_limit_is_refused_unread()
    {
        using var content = new MemoryStream();
        using (var zip = new ZipArchive(content, ZipArchiveMode.Create))
        using (var part = zip.CreateEntry("xl/workbook.xml").Open())
        {
            var megabyte = new byte[1 << 20];
            Enumerable.Range(0, 101).ToList().ForEach(_ => part.Write(megabyte));
        }

        Assert.Equal("r.csv: larger than 100 MB when unpacked, which is the limit", Assert.Throws<RefusalException>(() => Read(content.ToArray())).Message);
    }
}
