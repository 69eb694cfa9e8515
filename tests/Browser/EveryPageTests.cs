using System.Net.Http.Json;
using Deque.AxeCore.Playwright;

namespace PetNMA.Browser.Tests;

public sealed class EveryPageTests : BrowserTest
{
    private const string Markup = "<img src=x onerror=alert(1)>";

    // A decimal comma in SVG is a console error, which fails the test; in Turkish "I" and "i" are different letters.
    [BrowserTheory]
    [InlineData(ColorScheme.Light, "de-DE", 390, 844)]
    [InlineData(ColorScheme.Dark, "tr-TR", 1440, 900)]
    public async Task Every_page_at_a_fault_is_accessible_fits_the_window_and_keeps_names_as_text(ColorScheme theme, string culture, int width, int height)
    {
        UseOwnServer();
        Server.Environment["LC_ALL"] = $"{culture.Replace('-', '_')}.UTF-8";
        await Server.StartAsync();
        var run = await Server.CreateRunAsync(Shops.WithASpare(Markup));
        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = Markup, repair = 90.5 })).EnsureSuccessStatusCode();
        string[] policies = ["right-shift", "memetic"];
        var race = await Server.CreateRunAsync(new { shop = "example", race = policies, clock = new { paused = true } });
        var page = await OpenAsOperatorAsync(
            "/runs",
            new() { ColorScheme = theme, Locale = culture, ReducedMotion = ReducedMotion.Reduce, ViewportSize = new() { Width = width, Height = height } });

        (string Path, string Shows)[] pages =
        [
            ($"races/{race}", ".race-lane gantt-chart[data-drawn]"),
            ("runs", ".run-card"),
            ("status", "[data-connection=Store]"),
            ("runs/new", ".repair-plot"),
            ("studies/new", ".shop-summary b"),
            ("sign-in?refused=true", "form"),
            ($"runs/{run}/display", "gantt-chart [data-kind=down]"),
            ($"runs/{run}", "gantt-chart [data-kind=down]"),
        ];
        foreach (var (path, shows) in pages)
        {
            await page.GotoAsync(new Uri(Server.Address, path).AbsoluteUri);
            await (path.StartsWith("sign-in", StringComparison.Ordinal) ? Task.CompletedTask : WaitUntilInteractiveAsync(page));
            await Expect(page.Locator(shows).First).ToBeAttachedAsync();
            await CheckAsync(page, path);
        }

        var tabs = await page.GetByRole(AriaRole.Tab).AllAsync();
        foreach (var tab in tabs)
        {
            await tab.ClickAsync();
            await Expect(tab).ToHaveAttributeAsync("aria-selected", "true");
            await CheckAsync(page, await tab.InnerTextAsync());
        }
    }

    internal static async Task CheckAsync(IPage page, string place)
    {
        var faults =
            from violation in (await page.RunAxe()).Violations
            where violation.Impact is "serious" or "critical"
            from node in violation.Nodes
            select $"{place}: {violation.Id} at {node.Target}: {string.Join(' ', node.Any.Select(check => check.Message))}";
        Assert.True(!faults.Any(), string.Join('\n', faults));
        Assert.False(await page.EvaluateAsync<bool>("document.documentElement.scrollWidth > innerWidth"), $"{place} scrolls sideways");
        Assert.Equal(0, await page.Locator("img[src=x]").CountAsync());
    }
}
