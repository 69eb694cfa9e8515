using System.Net.Http.Json;

namespace PetNMA.Browser.Tests;

public sealed class ForecastTests : BrowserTest
{
    [BrowserFact]
    public async Task A_viewer_sees_the_band_follow_a_fault_and_learns_why_a_job_is_late()
    {
        // Both jobs need the mill, and only with A first are both on time.
        object Job(string id, int due, int work) => new { id, due, operations = new[] { new { machines = new Dictionary<string, int> { ["Mill"] = work } } } };
        var run = await Server.CreateRunAsync(new
        {
            shop = new { variation = 0.1, machines = new[] { new { id = "Mill" } }, jobs = new[] { Job("A", 20, 10), Job("B", 60, 30) } },
            objective = "twt",
            algorithm = "right-shift",
            clock = new { mode = "virtual", paused = true },
        });
        var page = await OpenAsync($"/runs/{run}");
        await page.GetByRole(AriaRole.Tab, new() { Name = "Forecast" }).ClickAsync();

        await Expect(page.Locator("gantt-chart .gantt-band")).ToBeVisibleAsync();
        await Expect(page.Locator(".job-chance")).ToHaveTextAsync(["100%", "100%"]);
        await Expect(page.Locator(".forecast-method")).ToContainTextAsync("From 1,000 futures");

        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = "Mill", repair = 50 })).EnsureSuccessStatusCode();
        await Expect(page.Locator(".job-chance")).ToHaveTextAsync(["0%", "0%"]);
        await Expect(page.Locator("forecast-band")).ToContainTextAsync("end from 8");

        await page.Locator(".forecast .job-name", new() { HasText = "B" }).ClickAsync();
        var chain = page.GetByRole(AriaRole.Region, new() { Name = "Why is B late?" });
        await Expect(chain.Locator("li")).ToHaveTextAsync(["50 min waiting for repairs: Mill, from 0 to 50", "30 min its own work on Mill", "10 min work that goes first: A, on Mill"]);
        await Expect(chain).ToBeInViewportAsync(new() { Ratio = 0.99f });
        await Expect(page.Locator(".forecast .job-name", new() { HasText = "B" })).ToBeInViewportAsync();
        await Expect(page.Locator("gantt-chart [data-job=A][data-kind=planned]")).ToHaveAttributeAsync("data-light", "chain");
        await Expect(page.Locator("gantt-chart .gantt-chain[data-stroke=fault]")).Not.ToHaveAttributeAsync("d", "");

        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { paused = false })).EnsureSuccessStatusCode();
        await Expect(page.GetByRole(AriaRole.Region, new() { Name = "Why was B late?" })).ToContainTextAsync("50 min waiting for repairs");
        await Expect(page.Locator("gantt-chart .gantt-band")).ToBeHiddenAsync();
    }
}
