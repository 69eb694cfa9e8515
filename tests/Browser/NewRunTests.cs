using System.Text;

namespace PetNMA.Browser.Tests;

public sealed class NewRunTests : BrowserTest
{
    [BrowserFact]
    public async Task An_upload_is_refused_with_its_line_then_mended_started_restarted_and_deleted()
    {
        const string Shop = """
            { "name": "Cell 4", "machines": [{"id": "Fräse"}],
              "jobs": [{"id": "A", "operations": [{"machines": {"Fräse": 500.5}}]}] }
            """;
        var page = await OpenAsOperatorAsync("/runs", new() { Locale = "de-DE" });
        await page.GetByRole(AriaRole.Link, new() { Name = "New run" }).ClickAsync();

        await UploadAsync(page, Shop.Replace("500.5", "-1", StringComparison.Ordinal));
        await Expect(page.Locator(".problem-list")).ToContainTextAsync("cell.json, line 2");
        await UploadAsync(page, Shop);
        await Expect(page.Locator(".shop-summary")).ToContainTextAsync("Cell 4: 1 machine");
        await page.GetByLabel("Time zone").FillAsync("Europe/Berlin");
        await page.GetByLabel("Time zone").PressAsync("Enter");
        await page.GetByText("By hand").ClickAsync();
        await page.GetByLabel("Speed").FillAsync("1.5");
        await page.GetByRole(AriaRole.Button, new() { Name = "Start the run" }).DblClickAsync();

        await Expect(page.Locator("[data-machine=Fräse]")).ToHaveAttributeAsync("data-state", "busy");
        var run = page.Url.Split('/')[^1];
        Assert.Equal(1.5, (await Server.SnapshotAsync(run)).GetProperty("clock").GetProperty("speed").GetDouble());

        await page.GetByLabel("Break Fräse", new() { Exact = true }).ClickAsync();
        await page.GetByRole(AriaRole.Link, new() { Name = "Runs", Exact = true }).ClickAsync();
        var card = page.Locator(".run-card", new() { HasText = "Cell 4" });
        await Expect(card).ToContainTextAsync("1 machine down");
        await card.GetByText("Restart").ClickAsync();
        await card.GetByText("Yes, restart").ClickAsync();
        await Expect(card).Not.ToContainTextAsync("down");
        await card.GetByText("Delete").ClickAsync();
        await card.GetByText("Yes, delete").ClickAsync();
        await Expect(card).ToHaveCountAsync(0);
    }

    private static Task UploadAsync(IPage page, string text) => UploadAsync(page, "cell.json", Encoding.UTF8.GetBytes(text));
}
