using System.Net.Http.Json;
using System.Text.Json;

namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>The browser and the server that the tests use one after the other. Starting them takes longer than most tests.</summary>
[CollectionDefinition(Name)]
public sealed class SharedStage : IAsyncLifetime, ICollectionFixture<SharedStage>
{
    public const string Name = "Browser";

    private static readonly ServerProcess Server = new();
    private static IPlaywright? playwright;
    private static IBrowser? browser;

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        try
        {
            await (browser?.CloseAsync() ?? Task.CompletedTask);
            playwright?.Dispose();
        }
        finally
        {
            await Server.DisposeAsync();
        }
    }

    internal static async Task<IBrowser> BrowserAsync() => browser ??= await Chromium.LaunchAsync(playwright ??= await Playwright.CreateAsync());

    /// <summary>Running, and with no run but the demo.</summary>
    internal static async Task<ServerProcess> ServerAsync()
    {
        if (!Server.IsStarted)
        {
            await Server.StartAsync();
        }

        foreach (var run in (await Server.Api.GetFromJsonAsync<JsonElement[]>("runs"))!.Select(run => run.GetProperty("id").GetString()).Where(id => id != "demo"))
        {
            // The first lane of a race takes the others with it, so some are gone already.
            using var answer = await Server.Api.DeleteAsync($"runs/{run}");
        }

        return Server;
    }
}
