using System.Net.Http.Json;
using Deque.AxeCore.Playwright;

namespace PetNMA.Browser.Tests;

public sealed class DisplayTests : BrowserTest
{
    private const string Stale = ".wall-stale";
    private const string Notice = "#petnma-connection";

    // Names whatever lies outside the screen, or is cut off by a box that hides its overflow.
    private const string Misfits = """
        () => [...document.querySelectorAll("html, .wall, .wall-run > *, .wall-tile")].filter((part) => {
          const box = part.getBoundingClientRect();
          return box.right > innerWidth || box.bottom > innerHeight
            || part.scrollWidth > part.clientWidth + 1 || part.scrollHeight > part.clientHeight + 1;
        }).map((part) => part.className || part.tagName)
        """;

    [BrowserFact]
    public async Task It_follows_the_newest_run_pages_a_large_shop_and_fits_every_screen()
    {
        const string name = "<img src=x onerror=alert(1)>";
        var page = await OpenAsync("/display?theme=dark&pageSeconds=2", new() { ColorScheme = ColorScheme.Light });
        await Expect(page.Locator(".wall")).ToHaveCSSAsync("background-color", "rgb(15, 19, 23)");
        await Expect(page.Locator(".wall-run")).ToHaveAttributeAsync("data-run", "demo");
        await AssertFitsAsync(page);

        var cell = await Server.CreateRunAsync(Shops.WithASpare(name));
        await BreakAsync(cell, name);
        await Expect(page.Locator(".wall-tile[data-state=down] h2")).ToHaveTextAsync(name);
        await Expect(page.Locator(".wall-verdict strong")).ToHaveTextAsync($"{name} is down");
        await Expect(page.Locator("gantt-chart")).ToContainTextAsync("<img");
        await Expect(page.Locator(".wall :is(img, a, button, input):visible")).ToHaveCountAsync(0);
        await AssertFitsAsync(page);

        // Two pages of twelve.
        var hall = await Server.CreateRunAsync(Shops.Parallel(24));
        await BreakAsync(hall, "M24");
        await Expect(page.Locator(".wall-run:has([data-machine=M1]) .wall-verdict strong")).ToHaveTextAsync("M24 is down");
        await Expect(page.Locator("[data-machine=M24]")).ToHaveAttributeAsync("data-state", "down");
        await Expect(page.Locator("[data-machine]")).ToHaveCountAsync(12);
        await AssertFitsAsync(page);

        (await Server.Api.DeleteAsync($"runs/{hall}")).EnsureSuccessStatusCode();
        await Expect(page.Locator(".wall-run")).ToHaveAttributeAsync("data-run", cell);
        foreach (var theme in new[] { "dark", "light" })
        {
            await page.EvalOnSelectorAsync(".wall", "(wall, theme) => wall.dataset.theme = theme", theme);
            Assert.Empty((await page.RunAxe()).Violations.Where(fault => fault.Impact is "serious" or "critical").Select(fault => $"{fault.Id}: {fault.Nodes[0].Html}"));
        }

        await GoToAsync(page, "/runs/demo/display?panels=net,machines,figures");
        await Expect(page.Locator(".wall-net petri-net[data-drawn]")).ToBeVisibleAsync();
        await AssertFitsAsync(page);

        var lost = await page.APIRequest.GetAsync($"{Server.Address}runs/{cell}/displai", new() { Headers = [new("Accept", "text/html")] });
        Assert.Equal(404, lost.Status);
        Assert.Contains("No such page", await lost.TextAsync());
    }

    [BrowserFact]
    public async Task A_pause_is_not_stale_an_outage_is_and_after_an_hour_it_recovers_by_itself()
    {
        ExpectsConsoleErrors = true;
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await NewWindowAsync();
        await page.Clock.InstallAsync();
        await GoToAsync(page, "/display");
        await MarkAsync(page);

        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { paused = true })).EnsureSuccessStatusCode();
        await Expect(page.Locator(".wall-banner")).ToHaveAttributeAsync("data-verdict", "paused");

        // Words keep coming while the run stands, and each makes the picture fresh again.
        await page.Clock.FastForwardAsync(6000);
        await Expect(page.Locator("run-clock")).Not.ToHaveAttributeAsync("beat", (await page.GetAttributeAsync("run-clock", "beat"))!);
        await Expect(page.Locator(Stale)).ToBeHiddenAsync();

        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { paused = false, speed = 6 })).EnsureSuccessStatusCode();
        await Expect(page.Locator(".wall-banner")).ToHaveAttributeAsync("data-verdict", "well");
        await Server.StopAsync();
        await Expect(page.Locator(Stale)).ToBeVisibleAsync();
        var picture = await page.InnerHTMLAsync(".wall-run");

        // More tries than the 30 after which Blazor gives up, against a proxy's error pages: a 502, and one that claims to be fine.
        var tries = 0;
        await page.RouteAsync("**/display", route => route.FulfillAsync(new() { Status = Interlocked.Increment(ref tries) % 2 == 0 ? 502 : 200, Body = "Back soon" }));
        await page.Clock.FastForwardAsync("01:00:00");
        await HurryUntilAsync(page, () => Volatile.Read(ref tries) > 35);
        await Expect(page.Locator("live-age")).ToContainTextAsync("1 h ");
        Assert.Equal(picture, await page.InnerHTMLAsync(".wall-run"));
        Assert.True(await IsMarkedAsync(page));

        await page.UnrouteAllAsync();
        await Server.StartAsync();
        await Expect(page.Locator("html:not([data-stale]) [data-interactive=true] .wall-tile").First).ToBeVisibleAsync();
        await Expect(page.Locator(Notice)).ToBeEmptyAsync();
        Assert.False(await IsMarkedAsync(page));
    }

    [BrowserFact]
    public async Task It_outlives_a_dropped_a_half_open_a_crashed_and_an_unstarted_circuit()
    {
        ExpectsConsoleErrors = true;
        var page = await NewWindowAsync();
        await page.Clock.InstallAsync();

        // The test's handle on the page's socket.
        await page.AddInitScriptAsync("window.WebSocket = class extends WebSocket { constructor(...all) { super(...all); window.socket = this; } }");
        await GoToAsync(page, $"/runs/{await Server.CreateRunAsync(Shops.WithASpare())}/display");

        await MarkAsync(page);
        await page.RunAndWaitForWebSocketAsync(() => page.EvaluateAsync("socket.close()"));
        var beat = await page.GetAttributeAsync("run-clock", "beat");
        await Expect(page.Locator("run-clock")).Not.ToHaveAttributeAsync("beat", beat!);
        await Expect(page.Locator(Notice)).ToBeEmptyAsync();
        Assert.True(await IsMarkedAsync(page), "A circuit that the server still holds is rejoined without a reload.");

        await page.EvaluateAsync("socket.onmessage = null");
        await Expect(page.Locator(Stale)).ToBeVisibleAsync();
        await ExpectReloadAsync(page);

        // A render that fails in the browser is an unhandled exception in the circuit.
        await page.EvaluateAsync("() => { document.querySelector('run-clock').setAttribute = () => { throw new Error('Broken'); }; }");
        await Expect(page.Locator(Notice)).ToContainTextAsync("stopped working");
        await ExpectReloadAsync(page);

        await page.RouteAsync("**/blazor.web*.js", route => route.AbortAsync(), new() { Times = 1 });
        await page.ReloadAsync();
        await MarkAsync(page);
        await Expect(page.Locator(".app")).ToHaveAttributeAsync("data-interactive", "false");
        await ExpectReloadAsync(page);
    }

    private static async Task AssertFitsAsync(IPage page)
    {
        foreach (var (width, height) in new[] { (3840, 2160), (2160, 3840), (1080, 1920), (1920, 1080) })
        {
            await page.SetViewportSizeAsync(width, height);
            Assert.Empty(await page.EvaluateAsync<string[]>(Misfits));
        }
    }

    // The mark is lost when the page loads again.
    private static async Task MarkAsync(IPage page) => await page.EvaluateAsync("document.body.dataset.marked = ''");

    private static async Task<bool> IsMarkedAsync(IPage page) => await page.Locator("body[data-marked]").CountAsync() > 0;

    private static async Task ExpectReloadAsync(IPage page)
    {
        var loaded = 0;
        page.Request += (_, request) => Interlocked.Add(ref loaded, request.IsNavigationRequest ? 1 : 0);
        await HurryUntilAsync(page, () => Volatile.Read(ref loaded) > 0);
        await Expect(page.Locator("html:not([data-stale]) > body:not([data-marked]) [data-interactive=true] .wall-run")).ToBeVisibleAsync();
        await MarkAsync(page);
    }

    /// <summary>Skips the page's waits, two seconds at a time.</summary>
    private static async Task HurryUntilAsync(IPage page, Func<bool> done)
    {
        for (var skips = 0; !done(); skips++)
        {
            Assert.True(skips < 1000, "The page has stopped trying.");
            await page.Clock.FastForwardAsync(2000);
            await Task.Delay(50);
        }
    }

    private async Task BreakAsync(string run, string machine) =>
        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine, repair = 50 })).EnsureSuccessStatusCode();
}
