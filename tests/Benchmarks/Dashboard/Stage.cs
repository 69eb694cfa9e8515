using System.Net.Http.Json;

namespace PetNMA.Benchmarks.Dashboard;

/// <summary>A server with its default settings but no demo, and a browser to look at it.</summary>
internal sealed class Stage(ServerProcess server, IPlaywright playwright, IBrowser browser) : IAsyncDisposable
{
    public const string Usable = "[data-interactive=true] gantt-chart[data-drawn]";

    public ServerProcess Server => server;

    public static async Task<Stage> StartAsync()
    {
        var playwright = await Playwright.CreateAsync();
        var stage = new Stage(new ServerProcess(), playwright, await Chromium.LaunchAsync(playwright));
        stage.Server.Environment["PetNMA__Demo__Enabled"] = "false";
        await stage.Server.StartAsync();
        return stage;
    }

    /// <summary>A window of its own, with an empty cache, once its Gantt is drawn and its buttons work.</summary>
    public async Task<IPage> OpenAsync(string path, bool asOperator = false, BrowserNewContextOptions? options = null)
    {
        var page = await (await browser.NewContextAsync(options ?? new() { ViewportSize = new() { Width = 1440, Height = 900 } })).NewPageAsync();
        var target = asOperator ? $"/signin?key={ServerProcess.OperatorKey}&returnUrl={Uri.EscapeDataString(path)}" : path;
        await page.GotoAsync(new Uri(server.Address, target).AbsoluteUri, new() { WaitUntil = WaitUntilState.Commit });
        await page.WaitForFunctionAsync($"() => document.querySelector('{Usable}') && (window.usableAt = performance.now())");
        return page;
    }

    public async Task PostAsync(string path, object body)
    {
        using var answer = await server.Api.PostAsJsonAsync(path, body);
        answer.EnsureSuccessStatusCode();
    }

    public async Task<string[]> MachinesAsync(string run) =>
        [.. (await server.SnapshotAsync(run)).GetProperty("machines").EnumerateArray().Select(machine => machine.GetProperty("id").GetString()!)];

    public async ValueTask DisposeAsync()
    {
        await browser.CloseAsync();
        playwright.Dispose();
        await server.DisposeAsync();
    }
}
