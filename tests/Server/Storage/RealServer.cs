using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace PetNMA.Server.Tests.Storage;

/// <summary>The built server as a process of its own, on a free loopback port. Disposing it is <c>kill -9</c>.</summary>
internal sealed partial class RealServer : IAsyncDisposable
{
    public const string Key = "key-of-the-storage-tests-0123456789";

    private readonly ConcurrentQueue<string> output = new();
    private readonly Process process;

    private RealServer(Process process) => this.process = process;

    public int Id => process.Id;

    public string Said => string.Join('\n', output);

    public HttpClient Http { get; } = new(new HttpClientHandler { UseProxy = false }) { DefaultRequestHeaders = { Authorization = new("Bearer", Key) } };

    public IEnumerable<string> Output => output;

    public static async Task<RealServer> StartAsync(ScratchFolder data, params string[] settings)
    {
        string[] command =
            ["dotnet", Path.Combine(AppContext.BaseDirectory, "Server.dll"), "--urls", "http://127.0.0.1:0", "--data", data.Path, $"--PetNMA:Access:OperatorKey={Key}", .. settings];

        // With this signal ignored, a write past the file size limit fails as it does on a full disk.
        command = OperatingSystem.IsLinux() ? ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh", .. command] : command;
        var server = new RealServer(Process.Start(new ProcessStartInfo(command[0], command[1..]) { RedirectStandardOutput = true, RedirectStandardError = true })!);
        server.process.OutputDataReceived += (_, line) => server.output.Enqueue(line.Data ?? "");
        server.process.ErrorDataReceived += (_, line) => server.output.Enqueue(line.Data ?? "");
        server.process.BeginOutputReadLine();
        server.process.BeginErrorReadLine();
        try
        {
            var said = await Eventually.Async(() => Task.FromResult(server.Said), text => Site().IsMatch(text) || server.process.HasExited);
            Assert.Matches(Site(), said);
            server.Http.BaseAddress = new Uri(Site().Match(said).Value);
            return server;
        }
        catch
        {
            await server.DisposeAsync();
            throw;
        }
    }

    public async Task<(HttpStatusCode Status, string Text)> SendAsync(string method, string path, string? body = null, string? idempotencyKey = null)
    {
        using var request = new HttpRequestMessage(new HttpMethod(method), path.StartsWith('/') ? path : $"/api/v1/{path}");
        request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
        if (idempotencyKey is not null)
        {
            request.Headers.Add("Idempotency-Key", idempotencyKey);
        }

        using var response = await Http.SendAsync(request);
        return (response.StatusCode, await response.Content.ReadAsStringAsync());
    }

    public async Task<JsonNode> CallAsync(string method, string path, string? body = null, string? idempotencyKey = null)
    {
        var (status, text) = await SendAsync(method, path, body, idempotencyKey);
        Assert.True((int)status < 300, $"{method} {path}: {status} {text}\n{Said}");
        return JsonNode.Parse(text)!;
    }

    public async Task<List<JsonObject>> JournalAsync(string id)
    {
        var events = new List<JsonObject>();
        for (JsonNode? page = null; page is null || (bool)page["more"]!;)
        {
            page = await CallAsync("GET", $"runs/{id}/events?after={(events is [.., var last] ? last["sequence"] : 0)}");
            events.AddRange(page["events"]!.AsArray().Select(happening => happening!.AsObject()));
        }

        return events;
    }

    /// <param name="bytes">A number, or "unlimited".</param>
    public Task LimitFileSizeAsync(string bytes) => RunAsync("prlimit", $"--pid={Id}", $"--fsize={bytes}:");

    /// <param name="name">Such as TERM.</param>
    public Task SignalAsync(string name) => RunAsync("sh", "-c", $"kill -{name} {Id}");

    public async Task<int> ExitCodeAsync()
    {
        await process.WaitForExitAsync().WaitAsync(Eventually.Deadline);
        return process.ExitCode;
    }

    /// <summary>Null where the system does not tell.</summary>
    public bool? HasLoaded(string assembly) => OperatingSystem.IsLinux() ? File.ReadAllText($"/proc/{process.Id}/maps").Contains($"/{assembly}.dll", StringComparison.Ordinal) : null;

    public Task KillAsync()
    {
        process.Kill();
        return process.WaitForExitAsync();
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        process.Dispose();
        Http.Dispose();
    }

    private static async Task RunAsync(string program, params string[] arguments)
    {
        using var tool = Process.Start(program, arguments);
        await tool.WaitForExitAsync();
        Assert.Equal(0, tool.ExitCode);
    }

    [GeneratedRegex(@"(?<=Open )http://127\.0\.0\.1:\d+")]
    private static partial Regex Site();
}
