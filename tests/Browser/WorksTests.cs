namespace PetNMA.Browser.Tests;

public sealed class WorksTests : BrowserTest
{
    [BrowserFact]
    public async Task The_works_goes_on_through_a_breakdown_and_a_sick_call_and_says_what_is_stuck()
    {
        var run = await Server.CreateRunAsync(new { shop = "works", algorithm = "edd", clock = new { mode = "virtual", paused = true } });
        var page = await OpenAsOperatorAsync($"/runs/{run}");
        await Expect(page.Locator("[data-machine='Lathe 1'] .machine-detail")).ToContainTextAsync("30 × Shaft");

        await page.GetByLabel("Break Mill 1").ClickAsync();
        await Expect(page.Locator("gantt-chart [data-kind=down][data-on='Mill 1']")).ToBeVisibleAsync();

        // Only these two can weld.
        await page.GetByLabel("Ben is sick").ClickAsync();
        await page.GetByLabel("Farah is sick").ClickAsync();
        await Expect(page.Locator(".stuck")).ToContainTextAsync("only Ben and Farah can do it");

        await page.GetByText("By worker").ClickAsync();
        await Expect(page.Locator("gantt-chart [data-kind=absent][data-worker=Ben]")).ToBeVisibleAsync();
        await Expect(page.Locator("gantt-chart [data-kind=planned][data-worker=Anna]").First).ToBeVisibleAsync();

        await page.GetByRole(AriaRole.Tab, new() { Name = "Petri net" }).ClickAsync();
        await Expect(page.Locator("petri-net .net-marked[data-kind=away]").First).ToBeVisibleAsync();

        await GoToAsync(page, $"/runs/{run}/display?stations=Welder");
        await Expect(page.Locator(".wall-verdict strong")).ToHaveTextAsync("Paused · Work is stuck");
    }
}
