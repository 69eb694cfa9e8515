using System.Net.Http.Json;

namespace PetNMA.Browser.Tests;

public sealed class GanttTests : BrowserTest
{
    private const string Follow = "[data-command=follow]";

    [BrowserFact]
    public async Task A_job_picked_by_click_or_by_keys_is_lit_and_joined_in_rows_of_machines_and_of_jobs()
    {
        var page = await OpenTwoJobsAsync();
        await Expect(page.Locator(".gantt-row text:not(.gantt-station)")).ToHaveTextAsync(["Lathe 1", "Lathe 2", "Mill"]);

        await page.Locator("gantt-chart [data-job=A][data-index='1']").ClickAsync();
        await Expect(page.Locator("[data-light=lit][data-job=A]")).ToHaveCountAsync(2);
        await Expect(page.Locator("[data-light=dim]")).ToHaveAttributeAsync("data-job", "B");
        await Expect(page.Locator(".gantt-route")).ToBeVisibleAsync();
        await Expect(page.Locator(".gantt-deadline")).ToHaveTextAsync("Due 150, 30 min late");

        await page.Keyboard.PressAsync("Escape");
        await Expect(page.Locator("[data-light=lit]")).ToHaveCountAsync(0);

        // The first arrow finds the top row's work at now, and the second the row below.
        await page.Keyboard.PressAsync("ArrowDown");
        await page.Keyboard.PressAsync("ArrowDown");
        await Expect(page.Locator(".gantt-tooltip")).ToContainTextAsync("Step 1 of 1 on Lathe 2");
        await page.Keyboard.PressAsync("Enter");
        await Expect(page.Locator("[data-light=lit]")).ToHaveAttributeAsync("data-job", "B");

        await page.Keyboard.PressAsync("Escape");
        await page.GetByRole(AriaRole.Radio, new() { Name = "By job" }).ClickAsync();
        await Expect(page.Locator(".gantt-row text:not(.gantt-station)")).ToHaveTextAsync(["A", "B"]);
        await Expect(page.Locator(".gantt-lateness")).ToHaveTextAsync("+30");

        // An arrow chooses, and a single Tab after it leaves the bar.
        await page.GetByRole(AriaRole.Radiogroup, new() { Name = "Rows" }).PressAsync("ArrowLeft");
        await Expect(page.GetByRole(AriaRole.Radio, new() { Name = "By machine" })).ToBeCheckedAsync();
        await page.Keyboard.PressAsync("Tab");
        await Expect(page.GetByRole(AriaRole.Button, new() { Name = "Zoom out" })).ToBeFocusedAsync();
    }

    [BrowserFact]
    public async Task The_wheel_zooms_with_control_and_otherwise_scrolls_the_page()
    {
        var page = await OpenTwoJobsAsync();
        var bar = page.Locator("gantt-chart [data-job=B] rect");
        await bar.HoverAsync(new() { Position = new() { X = 100, Y = 5 } });
        var fitted = (await bar.GetAttributeAsync("width"))!;

        await page.Keyboard.DownAsync("Control");
        await page.Mouse.WheelAsync(0, -200);
        await page.Keyboard.UpAsync("Control");
        await Expect(bar).Not.ToHaveAttributeAsync("width", fitted);
        await Expect(page.Locator(Follow)).ToHaveAttributeAsync("aria-pressed", "false");

        await page.Locator("[data-command=fit]").ClickAsync();
        await Expect(bar).ToHaveAttributeAsync("width", fitted);

        await page.Locator(Follow).ClickAsync();
        await bar.HoverAsync();
        var before = await page.EvaluateAsync<double>("scrollY");
        await page.Mouse.WheelAsync(0, 200);
        await page.WaitForFunctionAsync("before => scrollY > before", before);
        await Expect(page.Locator(Follow)).ToHaveAttributeAsync("aria-pressed", "true");
    }

    [BrowserFact]
    public async Task A_fault_leaves_a_ghost_and_a_card_in_which_markup_stays_text()
    {
        const string name = "<img src=x onerror=alert(1)>";
        var run = await Server.CreateRunAsync(Shops.WithASpare(name));

        // Paused, the ghosts stay however slow this machine is.
        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { paused = true })).EnsureSuccessStatusCode();
        var page = await OpenAsync($"/runs/{run}");
        await Expect(page.Locator("gantt-chart [data-kind=running]")).ToBeVisibleAsync();
        await Expect(page.Locator("gantt-chart .gantt-ghosts")).ToBeHiddenAsync();

        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = name, repair = 50 })).EnsureSuccessStatusCode();

        await Expect(page.Locator(".gantt-caption")).ToHaveTextAsync("The new plan");
        await Expect(page.Locator("gantt-chart .gantt-ghosts")).ToBeVisibleAsync();
        await Expect(page.Locator("[data-row=down] text").First).ToHaveTextAsync(name);
        await Expect(page.Locator(".reschedule-latest h3")).ToContainTextAsync($"{name} down at");

        // Waiting takes 50 + 100.5, and the spare 110.5.
        await Expect(page.Locator(".reschedule-latest [data-figure=saved] dd")).ToHaveTextAsync("40 min");
        await page.Locator("gantt-chart [data-kind=down]").HoverAsync();
        await Expect(page.Locator(".gantt-tooltip p").First).ToHaveTextAsync(name);
        await page.Locator(".reschedule-moves button").ClickAsync();
        await Expect(page.Locator("[data-light=lit][data-on=Spare]")).ToBeVisibleAsync();
        await Expect(page.Locator("main img")).ToHaveCountAsync(0);
    }

    /// <summary>Paused at 0. A takes 100 on a lathe and 80 on the mill, so it ends 30 after it is due.</summary>
    private async Task<IPage> OpenTwoJobsAsync()
    {
        static object On(string machine, double duration) => new { machines = new Dictionary<string, double> { [machine] = duration } };
        var run = await Server.CreateRunAsync(new
        {
            shop = new
            {
                format = "petnma-shop/1",
                machines = new object[] { new { id = "Lathe 1", station = "Turning" }, new { id = "Mill" }, new { id = "Lathe 2", station = "Turning" } },
                jobs = new object[]
                {
                    new { id = "A", due = 150, operations = new[] { On("Lathe 1", 100), On("Mill", 80) } },
                    new { id = "B", operations = new[] { On("Lathe 2", 60) } },
                },
            },
            clock = new { paused = true },
        });
        return await OpenAsync($"/runs/{run}");
    }
}
