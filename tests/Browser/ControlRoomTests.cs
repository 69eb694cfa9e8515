using System.Globalization;
using System.Net.Http.Json;

namespace PetNMA.Browser.Tests;

public sealed class ControlRoomTests : BrowserTest
{
    private const string Running = "gantt-chart [data-kind=running]";

    [BrowserFact]
    public async Task A_fault_clicked_in_one_window_brings_the_red_tile_and_the_new_plan_to_both()
    {
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        IPage[] windows = [await OpenAsOperatorAsync($"/runs/{run}"), await OpenAsync($"/runs/{run}")];
        foreach (var window in windows)
        {
            await Expect(window.Locator(Running)).ToHaveAttributeAsync("data-on", "Mill");
        }

        await windows[0].GetByLabel("Break Mill").DblClickAsync();

        foreach (var window in windows)
        {
            var tile = window.Locator("[data-machine=Mill]");
            await Expect(tile).ToHaveAttributeAsync("data-state", "down");
            await Expect(tile).ToHaveCSSAsync("background-color", "rgb(201, 42, 33)");
            await Expect(window.Locator(Running)).ToHaveAttributeAsync("data-on", "Spare");
            await Expect(window.Locator("gantt-chart [data-kind=down]")).ToHaveAttributeAsync("data-on", "Mill");
            await Expect(window.Locator("gantt-chart [data-kind=lost]")).ToHaveAttributeAsync("data-job", "A-100");
            await window.GetByRole(AriaRole.Tab, new() { Name = "Petri net" }).ClickAsync();
            await Expect(window.Locator("[data-place=repair_Mill]")).ToContainTextAsync("Mill is under repair");
            await window.GetByRole(AriaRole.Tab, new() { Name = "Jobs and events" }).ClickAsync();
            await Expect(window.Locator("[data-event=planned]")).ToContainTextAsync("A new plan is in force");
        }

        var snapshot = await Server.SnapshotAsync(run);
        Assert.Equal(1, snapshot.GetProperty("faults").GetArrayLength());
        Assert.Equal(snapshot.GetProperty("plan").GetProperty("makespan").GetDouble(), Number(await windows[1].GetAttributeAsync(Running, "data-end")));

        await windows[0].GetByLabel("Repair Mill").ClickAsync();
        await Expect(windows[1].Locator("[data-machine=Mill]")).ToHaveAttributeAsync("data-state", "idle");
    }

    [BrowserFact]
    public async Task On_a_small_laptop_the_timeline_is_in_the_first_view()
    {
        var page = await OpenAsOperatorAsync("/runs/demo", new() { ViewportSize = new() { Width = 1280, Height = 800 } });

        await Expect(page.Locator(".replay-bar")).ToBeInViewportAsync(new() { Ratio = 1 });
    }

    [BrowserFact]
    public async Task Without_the_key_it_is_read_only_until_the_key_is_entered()
    {
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await OpenAsync($"/runs/{run}");
        await Expect(page.Locator("[data-machine]")).ToHaveCountAsync(2);
        await Expect(page.Locator("[data-action], [data-machine] button")).ToHaveCountAsync(0);

        await page.Locator(".read-only a").ClickAsync();
        await page.GetByLabel("Operator key").FillAsync(ServerProcess.OperatorKey);
        await page.Keyboard.PressAsync("Enter");

        await Expect(page.GetByLabel("Break Mill")).ToBeVisibleAsync();
        Assert.EndsWith($"/runs/{run}", page.Url);
    }

    [BrowserFact]
    public async Task Step_pauses_at_the_next_event_and_the_browsers_clock_agrees()
    {
        var page = await OpenAsOperatorAsync($"/runs/{await Server.CreateRunAsync(Shops.WithASpare())}");

        await page.Locator("[data-action=step]").ClickAsync();

        // The only event left is the end of the only operation.
        await Expect(page.Locator("[data-total=time] live-time")).ToHaveTextAsync("100.5");
        await Expect(page.Locator(".gantt-now text")).ToHaveTextAsync("100.5");
        await Expect(page.Locator("gantt-chart [data-kind=done]")).ToHaveCountAsync(1);
    }

    [BrowserFact]
    public async Task Markup_in_a_name_stays_text_and_a_German_browser_draws_the_same_chart()
    {
        const string name = "<img src=x onerror=alert(1)>";
        var run = await Server.CreateRunAsync(Shops.WithASpare(name));
        var page = await OpenAsOperatorAsync($"/runs/{run}", new() { Locale = "de-DE" });

        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = name, repair = 50.5 })).EnsureSuccessStatusCode();

        await Expect(page.Locator("[data-state=down] h2")).ToHaveTextAsync(name);
        await Expect(page.Locator(".gantt-row text").First).ToHaveTextAsync(name);
        await Expect(page.Locator("gantt-chart [data-kind=down] rect")).ToBeVisibleAsync();
        await page.GetByRole(AriaRole.Tab, new() { Name = "Jobs and events" }).ClickAsync();
        await Expect(page.Locator("[data-event=failed]")).ToContainTextAsync($"{name} is down for 50.5 min");
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
    }

    [BrowserFact]
    public async Task When_the_server_falls_silent_the_page_says_so_and_its_clock_stands()
    {
        ExpectsConsoleErrors = true;
        var page = await OpenAsync("/runs/demo");
        await Expect(page.Locator("gantt-chart[data-drawn]")).ToBeVisibleAsync();
        await Expect(page.Locator(".stale-notice")).ToBeHiddenAsync();

        await Server.StopAsync();

        await Expect(page.Locator(".stale-notice")).ToBeVisibleAsync();
        var (time, age) = (await page.TextContentAsync("live-time"), await page.TextContentAsync("live-silence"));
        await Expect(page.Locator("live-silence")).Not.ToHaveTextAsync(age!);
        Assert.Equal(time, await page.TextContentAsync("live-time"));

        await Server.StartAsync();
        await Expect(page.Locator(".stale-notice")).ToBeHiddenAsync();
    }

    [BrowserFact]
    public async Task The_theme_follows_the_system_until_the_other_is_picked()
    {
        var page = await OpenAsync("/runs", new() { ColorScheme = ColorScheme.Dark });
        await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(15, 19, 23)");

        await page.Locator("[data-theme-toggle]").ClickAsync();
        await page.ReloadAsync();

        await Expect(page.Locator("body")).ToHaveCSSAsync("background-color", "rgb(243, 244, 243)");
    }

    private static double Number(string? text) => double.Parse(text!, CultureInfo.InvariantCulture);
}
