using System.Collections.Concurrent;

// Each test runs a server and a browser; several at once would starve a small machine.
[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>Gives each test windows of its own, on a server that has only the demo. A console error, a breach of the content security policy or a request to another host fails the test.</summary>
[Collection(SharedStage.Name)]
public abstract class BrowserTest : IAsyncLifetime
{
    private const float PatienceMs = 60_000;

    private readonly ConcurrentQueue<string> consoleErrors = new();
    private readonly ConcurrentQueue<string> offences = new();
    private readonly Stack<IAsyncDisposable> opened = [];

    internal ServerProcess Server { get; private set; } = null!;

    /// <summary>Where the browser goes: the server, unless a test puts a proxy before it.</summary>
    protected Uri Site { get => field ?? Server.Address; set; }

    /// <summary>For a test that cuts the connection: the browser then logs each attempt to reconnect as an error.</summary>
    protected bool ExpectsConsoleErrors { get; set; }

    public async Task InitializeAsync()
    {
        SetDefaultExpectTimeout(PatienceMs);
        Server = await SharedStage.ServerAsync();
    }

    public async Task DisposeAsync()
    {
        string[] problems = [.. offences, .. ExpectsConsoleErrors ? [] : consoleErrors];
        foreach (var windowOrServer in opened)
        {
            await windowOrServer.DisposeAsync();
        }

        Assert.True(problems.Length == 0, string.Join('\n', problems));
    }

    /// <summary>For a test that needs other settings. It starts the server once it has given them.</summary>
    protected void UseOwnServer() => opened.Push(Server = new ServerProcess());

    protected static Task WaitUntilInteractiveAsync(IPage page) => Expect(page.Locator(".app")).ToHaveAttributeAsync("data-interactive", "true");

    /// <summary>Blazor wires a file input a moment after it appears, and would miss a file that is chosen faster than any person can.</summary>
    protected static async Task UploadAsync(IPage page, string name, byte[] content)
    {
        await page.WaitForFunctionAsync("() => document.querySelector('[type=file]')?._blazorInputFileNextFileId !== undefined");
        await page.Locator("[type=file]").SetInputFilesAsync(new FilePayload { Name = name, MimeType = "application/octet-stream", Buffer = content });
    }

    /// <summary>Opens a path, such as <c>/runs/demo</c>, in a window that has used the sign-in link.</summary>
    protected Task<IPage> OpenAsOperatorAsync(string path, BrowserNewContextOptions? options = null) =>
        OpenAsync($"/signin?key={ServerProcess.OperatorKey}&returnUrl={Uri.EscapeDataString(path)}", options);

    /// <summary>Opens a path in a window with no cookies, and waits until its buttons work.</summary>
    protected async Task<IPage> OpenAsync(string path, BrowserNewContextOptions? options = null)
    {
        var page = await NewWindowAsync(options);
        await GoToAsync(page, path);
        return page;
    }

    protected async Task GoToAsync(IPage page, string path)
    {
        await page.GotoAsync(new Uri(Site, path).AbsoluteUri);
        await WaitUntilInteractiveAsync(page);
    }

    /// <summary>A blank window, for a test that sets a clock or routes before the page loads.</summary>
    protected async Task<IPage> NewWindowAsync(BrowserNewContextOptions? options = null)
    {
        options ??= new();
        options.ViewportSize ??= new() { Width = 1440, Height = 900 };
        var window = await (await SharedStage.BrowserAsync()).NewContextAsync(options);
        opened.Push(window);
        window.SetDefaultTimeout(PatienceMs);
        window.Request += (_, request) => CheckHost(request.Url);
        window.WebError += (_, error) => (IsLostAnswer(error.Error) ? consoleErrors : offences).Enqueue($"Uncaught: {error.Error}");
        window.Console += (_, message) =>
        {
            if (message.Type == "error")
            {
                (message.Text.Contains("Content Security Policy", StringComparison.Ordinal) ? offences : consoleErrors).Enqueue($"Console: {message.Text} ({message.Location})");
            }
        };

        var page = await window.NewPageAsync();
        page.WebSocket += (_, socket) => CheckHost(socket.Url);
        return page;
    }

    // Blazor's own script throws when the socket closes while it answers a call. The server sends that update again.
    private static bool IsLostAnswer(string error) =>
        error.Contains("connection is not in the 'Connected' State", StringComparison.Ordinal) && error.Contains("endInvokeJSFromDotNet", StringComparison.Ordinal);

    private void CheckHost(string url)
    {
        if (!url.StartsWith("data:", StringComparison.Ordinal) && new Uri(url).Authority != Site.Authority)
        {
            offences.Enqueue($"Request to another host: {url}");
        }
    }
}
