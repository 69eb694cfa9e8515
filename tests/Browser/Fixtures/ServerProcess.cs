using System.Collections.Concurrent;
using System.Diagnostics;
using System.Net.Http.Json;
using System.Reflection;
using System.Text.Json;

namespace PetNMA.Browser.Tests.Fixtures;

/// <summary>The built server as a process of its own. It keeps its port and its data through a stop and a start.</summary>
internal sealed class ServerProcess : IAsyncDisposable
{
    public const string OperatorKey = "key-of-the-browser-tests-0123456789";

    private readonly DirectoryInfo data = Directory.CreateTempSubdirectory("petnma-browser-");
    private readonly ConcurrentQueue<string> output = new();
    private Process? process;

    public ServerProcess()
    {
        Address = new Uri($"http://127.0.0.1:{ThisComputer.FreePort()}/");
        Api = new HttpClient { BaseAddress = new Uri(Address, "api/v1/") };
        Api.DefaultRequestHeaders.Authorization = new("Bearer", OperatorKey);
    }

    public Uri Address { get; }

    public string KeyFile => Path.Combine(data.FullName, "keys.json");

    public bool IsStarted => process is not null;

    public int Id => process!.Id;

    public DirectoryInfo Data => data;

    /// <summary>Calls the API as an operator.</summary>
    public HttpClient Api { get; }

    /// <summary>For the next start: settings, or a culture.</summary>
    public Dictionary<string, string> Environment { get; } = new() { ["PetNMA__Access__OperatorKey"] = OperatorKey };

    public async Task StartAsync()
    {
        var server = typeof(ServerProcess).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "ServerAssembly");
        var start = new ProcessStartInfo("dotnet", [server.Value!, "--urls", Address.GetLeftPart(UriPartial.Authority), "--data", data.FullName])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var (name, value) in Environment)
        {
            start.Environment[name] = value;
        }

        process = Process.Start(start)!;
        process.OutputDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.ErrorDataReceived += (_, line) => output.Enqueue(line.Data ?? "");
        process.BeginOutputReadLine();
        process.BeginErrorReadLine();

        var waited = Stopwatch.StartNew();
        while (!await IsReadyAsync())
        {
            Assert.False(process.HasExited || waited.Elapsed > TimeSpan.FromMinutes(2), $"The server did not start:\n{string.Join('\n', output)}");
            await Task.Delay(25);
        }
    }

    /// <summary>Kills the server, as a crash would.</summary>
    public async Task StopAsync()
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
            process = null;
        }
    }

    /// <returns>The new run's id.</returns>
    public async Task<string> CreateRunAsync(object request)
    {
        using var answer = await Api.PostAsJsonAsync("runs", request);
        Assert.True(answer.IsSuccessStatusCode, await answer.Content.ReadAsStringAsync());
        return (await answer.Content.ReadFromJsonAsync<JsonElement>()).GetProperty("id").GetString()!;
    }

    public Task<JsonElement> SnapshotAsync(string runId) => Api.GetFromJsonAsync<JsonElement>($"runs/{runId}");

    public async ValueTask DisposeAsync()
    {
        await StopAsync();
        Api.Dispose();
        data.Delete(recursive: true);
    }

    private async Task<bool> IsReadyAsync()
    {
        try
        {
            using var answer = await Api.GetAsync(new Uri(Address, "healthz"));
            return answer.IsSuccessStatusCode;
        }
        catch (HttpRequestException)
        {
            return false;
        }
    }
}
