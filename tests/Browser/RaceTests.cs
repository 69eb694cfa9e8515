namespace PetNMA.Browser.Tests;

public sealed class RaceTests : BrowserTest
{
    private static readonly BrowserNewContextOptions FullHd = new() { ViewportSize = new() { Width = 1920, Height = 1080 }, ReducedMotion = ReducedMotion.Reduce };

    [BrowserFact]
    public async Task One_click_starts_a_race_in_which_a_fault_reaches_both_lanes_and_the_verdict_is_what_happened()
    {
        var page = await OpenAsOperatorAsync("/", FullHd);
        await page.GetByLabel("Race right shift against memetic").DblClickAsync();
        await Expect(page.Locator(".race-lane gantt-chart[data-drawn]")).ToHaveCountAsync(2);
        var race = (await page.Locator(".race").GetAttributeAsync("data-race"))!;

        await page.Keyboard.PressAsync("p");
        await Expect(page.Locator(".run-title .chip")).ToHaveTextAsync("Paused");
        var button = page.Locator(".race-machines button:not([data-down])").First;
        var machine = await button.InnerTextAsync();
        await button.ClickAsync();
        foreach (var lane in await page.Locator(".race-lane").AllAsync())
        {
            await Expect(lane.Locator($"[data-kind=down][data-on='{machine.Trim()}']").First).ToBeAttachedAsync();
        }

        await page.Keyboard.PressAsync("v");
        await page.Keyboard.PressAsync("p");
        await Expect(page.Locator(".race-score[data-over]")).ToBeVisibleAsync();
        var lead = (await Server.SnapshotAsync(race)).GetProperty("time").GetDouble() - (await Server.SnapshotAsync($"{race}-2")).GetProperty("time").GetDouble();
        await Expect(page.Locator(".race-score h2")).ToContainTextAsync(lead > 0 ? "Memetic wins by" : lead < 0 ? "Right shift wins by" : "A tie");

        await page.Keyboard.PressAsync("v");
        var title = await page.Locator(".run-title p").InnerTextAsync();
        await page.GetByRole(AriaRole.Button, new() { Name = "Race again" }).ClickAsync();
        await page.GetByRole(AriaRole.Menuitem, new() { Name = "With new failures" }).ClickAsync();
        await Expect(page.Locator(".run-title p")).Not.ToHaveTextAsync(title);

        await page.GetByRole(AriaRole.Link, new() { Name = "Runs" }).ClickAsync();
        await Expect(page.Locator(".run-card[data-race]")).ToHaveCountAsync(1);
    }

    [BrowserFact]
    public async Task One_click_starts_the_endless_race_whose_lanes_count_their_switches()
    {
        var page = await OpenAsOperatorAsync("/runs", FullHd);

        await page.GetByRole(AriaRole.Button, new() { Name = "Endless race" }).ClickAsync();

        await Expect(page.Locator(".run-title")).ToContainTextAsync("ATC against Memetic");
        await Expect(page.Locator(".run-title")).ToContainTextAsync("Endless");
        await Expect(page.Locator(".lane-changes")).ToContainTextAsync(["switch", "switch"]);
    }

    [BrowserFact]
    public async Task A_weekend_is_folded_and_the_plan_fills_most_of_the_axis()
    {
        var race = await Server.CreateRunAsync(new { shop = "factory", algorithm = "spt", race = new[] { "spt", "lpt" }, clock = new { paused = true } });
        var page = await OpenAsync($"/races/{race}", FullHd);
        await Expect(page.Locator(".race-lane gantt-chart[data-drawn]")).ToHaveCountAsync(2);

        // Friday has 8 open hours and the weekend counts as 45 min. The plan ends 3 h 22 min into Monday, at four fifths of the axis.
        await page.WaitForFunctionAsync("""
            () => [...document.querySelectorAll(".race-lane [data-part=plot]")].every(plot =>
              Math.abs(plot.querySelector(".gantt-folds").getBBox().x / plot.width.baseVal.value - 0.8 * 502.5 / 727) < 0.02)
            """);
    }

    [BrowserFact]
    public async Task Four_lanes_fit_a_Full_HD_screen_on_one_time_axis()
    {
        string[] policies = ["right-shift", "partial", "spt", "memetic"];
        var race = await Server.CreateRunAsync(new { shop = "workshop", race = policies, clock = new { paused = true } });
        var page = await OpenAsOperatorAsync($"/races/{race}", FullHd);
        await page.GetByLabel("Break Mill 1").ClickAsync();
        await Expect(page.Locator(".race-score h2")).ToContainTextAsync("lead");
        await Expect(page.Locator(".race-lane [data-kind=down]")).ToHaveCountAsync(4);

        // The plans now end at different times, and one repair must still lie at the same pixels in each.
        await page.WaitForFunctionAsync("""
            () => new Set([...document.querySelectorAll(".race-lane [data-kind=down] rect")].map(bar => Math.round(bar.getBoundingClientRect().right))).size === 1
            """);
        Assert.False(await page.EvaluateAsync<bool>("document.documentElement.scrollHeight > innerHeight"));
    }

    [BrowserFact]
    public async Task A_race_wall_fits_a_phone_and_an_upright_screen_with_its_end_labels_whole()
    {
        string[] policies = ["right-shift", "spt"];
        var race = await Server.CreateRunAsync(new { shop = "workshop", race = policies, clock = new { paused = true } });
        var page = await OpenAsOperatorAsync($"/races/{race}/display", FullHd);
        foreach (var (width, height, leastType) in new[] { (390, 844, 11), (1080, 1920, 20) })
        {
            await page.SetViewportSizeAsync(width, height);
            await page.WaitForFunctionAsync(
                """
                leastType => [...document.querySelectorAll(".race-lane")].filter(lane => {
                  const view = lane.querySelector(".gantt-view");
                  const [chart, label] = [view, lane.querySelector(".gantt-deadline text")].map(part => part?.getBoundingClientRect());
                  return label && chart.width > 0.85 * innerWidth && chart.right <= innerWidth && chart.bottom <= innerHeight
                    && label.right <= chart.right && label.bottom <= chart.bottom && parseFloat(view.style.fontSize) >= leastType;
                }).length === 2
                """,
                leastType);
        }
    }
}
