using System.Text;

namespace PetNMA.Browser.Tests;

public sealed class PlannerTests : BrowserTest
{
    // As a German ERP saves it: a title row, semicolons, decimal commas and Windows-1252.
    private const string Sheet = """
        Fertigungsaufträge KW 12;;;;

        Work Order;Op;Work Center;Run time (min);Due (min)
        WO-1;10;Säge;120,5;400
        WO-1;20;Fräse;60,25;
        WO-2;10;Fräse;90,75;300
        """;

    [BrowserFact]
    public async Task A_planners_own_sheet_is_uploaded_run_given_a_rush_order_and_a_fault_and_exported()
    {
        var page = await OpenAsOperatorAsync("/runs/new");
        await UploadAsync(page, "woche.csv", Encoding.Latin1.GetBytes(Sheet));
        await Expect(page.Locator(".shop-summary")).ToContainTextAsync("2 machines, 2 jobs");
        await page.GetByText("By hand").ClickAsync();
        await page.GetByLabel("Start paused").CheckAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).ClickAsync();
        await Expect(page.Locator("[data-machine=Säge]")).ToHaveAttributeAsync("data-state", "busy");

        await page.GetByRole(AriaRole.Button, new() { Name = "Change", Exact = true }).ClickAsync();
        await page.GetByRole(AriaRole.Menuitem, new() { Name = "Rush order" }).ClickAsync();
        await page.GetByLabel("Order id").FillAsync("Eilig");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator(".receipt")).ToContainTextAsync("Eilig is added");
        await page.GetByLabel("Break Fräse", new() { Exact = true }).ClickAsync();
        await Expect(page.Locator("[data-machine=Fräse]")).ToHaveAttributeAsync("data-state", "down");

        await page.GetByRole(AriaRole.Button, new() { Name = "Export" }).ClickAsync();
        var download = await page.RunAndWaitForDownloadAsync(() => page.Locator("a[href$='plan.csv']").ClickAsync());
        var rows = await File.ReadAllLinesAsync(await download.PathAsync());

        Assert.Contains("Säge,operation,WO-1,1,0,120.5,120.5,400,running", rows);
        Assert.Contains(rows, row => row.Contains(",Eilig,1,", StringComparison.Ordinal));
        Assert.Contains(rows, row => row.StartsWith("Fräse,operation,WO-2,1,", StringComparison.Ordinal) && row.EndsWith(",90.75,300,planned", StringComparison.Ordinal));
    }
}
