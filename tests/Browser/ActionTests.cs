using System.Net.Http.Json;
using System.Text.Json;

namespace PetNMA.Browser.Tests;

public sealed class ActionTests : BrowserTest
{
    private string run = "";

    [BrowserFact]
    public async Task A_presenter_runs_the_show_by_shortcuts()
    {
        var page = await OpenRunAsync();
        (string Key, string Receipt)[] show =
        [
            ("p", "The clock is paused"),
            (".", "The speed is 10×"),
            ("r", "A better plan was asked for"),
            ("f", "Mill is down"),
            ("v", "Time jumps from event to event"),
        ];
        foreach (var (key, receipt) in show)
        {
            await page.Keyboard.PressAsync(key);
            await Expect(page.Locator(".receipt")).ToContainTextAsync(receipt);
        }

        await Expect(page.Locator("[data-machine=Mill]")).ToHaveAttributeAsync("data-state", "down");
        await page.Keyboard.PressAsync("p");
        await Expect(page.Locator("[data-action=restart]")).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("v");
        await Expect(page.Locator("[data-action=mode]")).Not.ToBeCheckedAsync();
        await page.Keyboard.PressAsync("n");
        await Expect(page.Locator("[data-total=machines]")).ToContainTextAsync("0 failures so far");
    }

    [BrowserFact]
    public async Task A_press_on_Repair_breaks_nothing_when_a_colleague_was_a_moment_faster()
    {
        var page = await OpenRunAsync();
        await page.GetByLabel("Break Mill").ClickAsync();
        await Expect(page.GetByLabel("Repair Mill")).ToBeVisibleAsync();

        // The press lands just after the label has changed, however slow this machine is.
        await page.GetByLabel("Repair Mill").EvaluateAsync(
            "button => new MutationObserver((_, watch) => (watch.disconnect(), button.click())).observe(button, { attributeFilter: ['data-verb'] })");
        (await Server.Api.PostAsJsonAsync($"runs/{run}/repairs", new { machine = "Mill" })).EnsureSuccessStatusCode();
        await Expect(page.GetByLabel("Break Mill")).ToBeEnabledAsync();

        Assert.Equal(1, (await SettleAsync(page)).GetProperty("faults").GetArrayLength());
    }

    [BrowserFact]
    public async Task Shortcuts_work_under_a_tooltip_and_leave_the_net_its_own_keys()
    {
        var page = await OpenRunAsync();
        await page.Locator("gantt-chart [tabindex='0']").First.PressAsync("ArrowRight");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("[data-key=j]")).ToBeVisibleAsync();
        await Expect(page.Locator(".gantt-tooltip:popover-open")).ToBeVisibleAsync();

        await page.Keyboard.PressAsync("j");
        await Expect(page.GetByRole(AriaRole.Menuitem, new() { Name = "Cancel the order" })).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("Escape");
        await page.Keyboard.PressAsync("1");
        await page.Locator("[data-own-keys]:visible").First.PressAsync(".");

        Assert.Equal(1, (await SettleAsync(page)).GetProperty("clock").GetProperty("speed").GetDouble());
    }

    [BrowserFact]
    public async Task A_shortcut_rests_while_typing_with_a_modifier_on_repeat_under_the_help_and_when_switched_off()
    {
        var page = await OpenRunAsync();
        var help = page.GetByRole(AriaRole.Dialog, new() { Name = "Keyboard shortcuts" });

        await page.Keyboard.PressAsync("3");
        await page.GetByLabel("Find in the events").PressSequentiallyAsync("ff");
        await page.GetByLabel("Find in the events").BlurAsync();
        await page.Keyboard.PressAsync("Alt+f");
        await page.Keyboard.PressAsync("Shift+F");

        // The one fault of this test: a held key acts once.
        await page.Keyboard.DownAsync("f");
        await page.Keyboard.DownAsync("f");
        await page.Keyboard.UpAsync("f");

        await page.Keyboard.PressAsync("?");
        await Expect(help).ToBeVisibleAsync();
        await page.Keyboard.PressAsync("f");
        await help.GetByLabel("Use single-key shortcuts").UncheckAsync();
        await page.Keyboard.PressAsync("Escape");
        await Expect(help).ToBeHiddenAsync();
        await page.Keyboard.PressAsync("f");

        Assert.Equal(1, (await SettleAsync(page)).GetProperty("faults").GetArrayLength());
    }

    [BrowserFact]
    public async Task A_repair_time_is_typed_with_a_decimal_comma_by_keyboard_alone()
    {
        var page = await OpenRunAsync();
        var opener = page.GetByLabel("Type a repair time for Mill");
        var field = page.GetByLabel("Repair time of Mill");

        await opener.PressAsync("Enter");
        await Expect(field).ToBeFocusedAsync();
        await page.Keyboard.TypeAsync("far\n");
        await Expect(page.Locator(".action-form .wrong")).ToContainTextAsync("Type a number");
        await field.FillAsync("42,5");
        await page.Keyboard.PressAsync("Enter");

        await Expect(field).ToBeHiddenAsync();
        await Expect(opener).ToBeFocusedAsync();
        Assert.Equal(42.5, Assert.Single((await SettleAsync(page)).GetProperty("faults").EnumerateArray()).GetProperty("repair").GetDouble());
    }

    [BrowserFact]
    public async Task A_double_click_does_it_once()
    {
        var page = await OpenRunAsync();

        // The delay lets the server answer the first click before the second comes.
        await page.Locator("[data-action=reschedule]").DblClickAsync(new() { Delay = 100 });
        await page.Locator("[data-action=random-fault]").DblClickAsync(new() { Delay = 100 });

        var snapshot = await SettleAsync(page);
        Assert.Equal((1, 2), (snapshot.GetProperty("faults").GetArrayLength(), snapshot.GetProperty("reschedules").GetArrayLength()));
    }

    [BrowserFact]
    public async Task The_jobs_are_sorted_and_picked_by_keyboard()
    {
        var page = await OpenAsync("/runs/demo");
        await page.GetByRole(AriaRole.Tab, new() { Name = "Petri net" }).PressAsync("End");
        var grid = page.Locator(".jobs .rz-data-grid-data");

        await grid.PressAsync("ArrowUp");
        await page.Keyboard.PressAsync("Enter");
        await Expect(grid.Locator("th").First).ToHaveAttributeAsync("aria-sort", "ascending");
        await grid.Locator(".job-name").First.PressAsync("Enter");

        await Expect(grid.Locator("[data-picked] .job-name")).ToHaveTextAsync("Bracket 105");
    }

    [BrowserFact]
    public async Task The_first_view_holds_the_tiles_and_the_whole_schedule()
    {
        var page = await OpenAsOperatorAsync("/runs/demo");

        await Expect(page.Locator(".machines")).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(page.Locator(".stage-schedule")).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(page.Locator("click-in-sight")).Not.ToBeInViewportAsync();

        await page.Mouse.WheelAsync(0, 400);
        await Expect(page.Locator("click-in-sight")).ToHaveCountAsync(0);
    }

    private async Task<IPage> OpenRunAsync()
    {
        run = await Server.CreateRunAsync(Shops.WithASpare());
        var page = await OpenAsOperatorAsync($"/runs/{run}");

        // A key press does not wait for its button, as a click does.
        await Expect(page.Locator("gantt-chart[data-drawn]")).ToBeVisibleAsync();
        return page;
    }

    // A window's actions reach the run in order, so once a pause shows, all before it have arrived.
    private async Task<JsonElement> SettleAsync(IPage page)
    {
        await page.Locator("[data-action=pause]").ClickAsync();
        await Expect(page.Locator("[data-action=pause]")).ToContainTextAsync("Resume");
        return await Server.SnapshotAsync(run);
    }
}
