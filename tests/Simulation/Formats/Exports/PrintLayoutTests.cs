using ClosedXML.Excel;
using PetNMA.Simulation.Formats.Exports;

namespace PetNMA.Simulation.Tests.Formats.Exports;

public sealed class PrintLayoutTests
{
    [Fact]
    public void Every_dispatch_list_prints_one_page_wide_with_its_headings_on_each_page()
    {
        string[] machines = ["Säge 1", "Bob's <mill> & lathe"];
        var plan = new Timesheet("Cell", "min", null, machines, [new Entry(EntryKind.Operation, machines[1], "</worksheet>", 0, 0, 5, 5)]);

        using var book = new XLWorkbook(new MemoryStream(DispatchLists.Xlsx(plan)));

        Assert.Equal(["All machines", .. machines], book.Worksheets.Select(sheet => sheet.Name));
        Assert.Equal("</worksheet>", book.Worksheet(3).Cell("C2").GetText());
        Assert.All(book.Worksheets.Select(sheet => sheet.PageSetup), page => Assert.Equal(
            (XLPageOrientation.Landscape, 1, 0, 1, 1),
            (page.PageOrientation, page.PagesWide, page.PagesTall, page.FirstRowToRepeatAtTop, page.LastRowToRepeatAtTop)));
    }
}
