using System.Net.Http.Json;
using System.Text.RegularExpressions;

namespace PetNMA.Browser.Tests;

public sealed partial class ReplayTests : BrowserTest
{
    [BrowserFact]
    public async Task A_drag_shows_the_past_and_puts_it_in_the_link_and_the_keyboard_leads_back()
    {
        // The mill is down for the first 20 min, and the job moves to the spare for 110.5.
        var run = await Server.CreateRunAsync(Shops.WithASpare());
        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { mode = "virtual", paused = true })).EnsureSuccessStatusCode();
        (await Server.Api.PostAsJsonAsync($"runs/{run}/faults", new { machine = "Mill", repair = 20 })).EnsureSuccessStatusCode();
        (await Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { paused = false })).EnsureSuccessStatusCode();
        var page = await OpenAsync($"/runs/{run}");
        var (mill, slider) = (page.Locator("[data-machine=Mill]"), page.GetByLabel("Timeline"));
        await Expect(page.Locator(".replay-live")).ToHaveTextAsync("At the end");
        var track = (await slider.BoundingBoxAsync())!;

        await page.Mouse.MoveAsync(track.X + track.Width - 8, track.Y + 12);
        await page.Mouse.DownAsync();
        await page.Mouse.MoveAsync(track.X + (track.Width * 0.14f), track.Y + 12, new() { Steps = 10 });
        await page.Mouse.UpAsync();

        await Expect(mill).ToHaveAttributeAsync("data-state", "down");
        await Expect(page.Locator("gantt-chart [data-kind=running]")).ToHaveAttributeAsync("data-on", "Spare");
        await Expect(page).ToHaveURLAsync(DuringTheRepair());

        await GoToAsync(page, page.Url);
        await Expect(mill).ToHaveAttributeAsync("data-state", "down");
        await Expect(page.Locator(".replay-banner")).ToBeVisibleAsync();

        await slider.PressAsync("End");
        await Expect(mill).ToHaveAttributeAsync("data-state", "idle");
        await Expect(page).ToHaveURLAsync(new Uri(Server.Address, $"runs/{run}").AbsoluteUri);
    }

    [GeneratedRegex(@"\?time=1\d(\.\d+)?&lap=1-[0-9a-f]+$")]
    private static partial Regex DuringTheRepair();
}
