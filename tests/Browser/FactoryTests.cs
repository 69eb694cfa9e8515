using System.Net.Http.Json;

namespace PetNMA.Browser.Tests;

public sealed class FactoryTests : BrowserTest
{
    [BrowserFact]
    public async Task The_factory_keeps_its_own_clock_over_a_weekend_when_the_clocks_go_forward()
    {
        var run = await Server.CreateRunAsync(new { shop = "factory", algorithm = "spt", clock = new { paused = true } });
        var page = await OpenAsync($"/runs/{run}", new() { TimezoneId = "Pacific/Auckland", Locale = "fi-FI" });

        await Expect(page.Locator("[data-total=time] dd").First).ToHaveTextAsync("14:00 Fri 27 Mar");
        await Expect(page.Locator(".gantt-now")).ToHaveTextAsync("14:00");
        await Expect(page.Locator("gantt-chart [data-kind=setup]").First).ToBeVisibleAsync();
        await Expect(page.Locator("gantt-chart .gantt-breaks")).ToBeVisibleAsync();

        // Monday 06:00 is 64 hours after Friday 14:00 by the clock, but only 63 pass.
        using var fault = await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = "Band saw", repair = 63 * 60, untilRepaired = true });
        fault.EnsureSuccessStatusCode();
        await Expect(page.Locator("[data-machine='Band saw'] .machine-time")).ToHaveTextAsync("est. 3,780.0 min left");
        await Expect(page.Locator("gantt-chart [data-kind=down][data-open=true]")).ToHaveTextAsync("Down, guessed until Mon 06:00");

        using var pin = await Server.Api.PostAsJsonAsync($"runs/{run}/pins", new { next = 90 });
        pin.EnsureSuccessStatusCode();
        await Expect(page.Locator(".gantt-deadline")).ToHaveTextAsync("Kept until 15:30");

        await page.Locator("[data-command=fit]").ClickAsync();
        await Expect(page.Locator(".gantt-tick", new() { HasText = "Mon 30 Mar" })).ToHaveCountAsync(1);

        // The weekend is folded: the repair's 63 hours are most of the plan's time, and under two thirds of the chart.
        await page.WaitForFunctionAsync("() => document.querySelector('[data-kind=down] rect').getBBox().width < document.querySelector('gantt-chart').clientWidth / 1.5");
        await Expect(page.Locator("gantt-chart .gantt-folds")).ToBeVisibleAsync();

        await page.GetByRole(AriaRole.Tab, new() { Name = "Petri net" }).ClickAsync();
        await Expect(page.Locator("petri-net [data-kind=onShift][data-on='Lathe 1']")).ToBeVisibleAsync();

        await GoToAsync(page, $"/runs/{run}/display");
        await Expect(page.Locator(".wall-back")).ToHaveTextAsync("Down for 0.0 min A guess: back at Mon 06:00");
    }
}
