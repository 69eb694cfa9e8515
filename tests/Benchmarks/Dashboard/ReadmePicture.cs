using System.Net.Http.Json;

namespace PetNMA.Benchmarks.Dashboard;

/// <summary>Takes the README's picture: the workshop's control room, just after a machine has failed.</summary>
internal static class ReadmePicture
{
    private const string Target = "docs/control-room.png";

    public static async Task RunAsync()
    {
        await using var stage = await Stage.StartAsync();

        // Steps in virtual time reach the same instant every time.
        var run = await stage.Server.CreateRunAsync(new { shop = "workshop", clock = new { mode = "virtual", paused = true } });
        while ((await stage.Server.SnapshotAsync(run)).GetProperty("time").GetDouble() < 70)
        {
            await stage.PostAsync($"runs/{run}/step", new { });
        }

        (await stage.Server.Api.PutAsJsonAsync($"runs/{run}/clock", new { mode = "real", speed = 60, paused = false })).EnsureSuccessStatusCode();
        var page = await stage.OpenAsync($"/runs/{run}", asOperator: true, new() { ViewportSize = new() { Width = 1440, Height = 900 }, DeviceScaleFactor = 1.5f });

        // The headless shell snaps letters to whole pixels, which spoils their spacing in a scaled picture.
        await page.AddStyleTagAsync(new() { Content = "* { text-rendering: geometricPrecision }" });
        await stage.PostAsync($"runs/{run}/faults", new { machine = "Mill 1", repair = 45 });
        await Task.Delay(3500);
        await page.ScreenshotAsync(new() { Path = Target });
        Console.WriteLine($"Wrote {Target}");
    }
}
