using System.Collections.Concurrent;
using System.Diagnostics;
using System.Reflection;
using System.Text.RegularExpressions;

namespace PetNMA.Browser.Tests;

/// <summary>Runs the clients of docs/hub.md as they are printed. The JavaScript one gets the Node that Playwright brings.</summary>
public sealed partial class HubClientTests
{
    [Fact]
    public async Task Both_clients_break_a_machine_see_each_others_fault_and_come_back_after_a_restart()
    {
        await using var server = new ServerProcess();
        server.Environment["PetNMA__Demo__Enabled"] = "false";
        server.Environment["PetNMA__Access__ViewerKey"] = "key-of-the-displays-0123456789";
        await server.StartAsync();
        var run = await server.CreateRunAsync(new { shop = "workshop", algorithm = "spt", clock = new { paused = true } });
        var (site, script) = (server.Address.GetLeftPart(UriPartial.Authority), Path.Combine(server.Data.FullName, "watch.mjs"));
        await File.WriteAllTextAsync(script, JavaScript().Match(await File.ReadAllTextAsync(Built("HubPage"))).Groups[1].Value);
        var node = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, ".playwright", "node"), OperatingSystem.IsWindows() ? "node.exe" : "node", SearchOption.AllDirectories)[0];

        using var javaScript = new Client(node, script, site, run, "Mill 1");
        using var cSharp = new Client("dotnet", Built("HubClient"), site, run, "Mill 2");
        await BothPrintAsync("0 Inspection is idle", "0 Mill 1 is down", "0 Mill 2 is down");

        await server.StopAsync();
        await server.StartAsync();
        await BothPrintAsync("0 Inspection is idle");
        (await server.Api.PostAsync($"runs/{run}/faults", new StringContent("""{"machine": "Inspection"}"""))).EnsureSuccessStatusCode();
        await BothPrintAsync("0 Inspection is down");

        Assert.Equal(3, (await server.SnapshotAsync(run)).GetProperty("faults").GetArrayLength());

        Task BothPrintAsync(params string[] lines) => Task.WhenAll(javaScript.PrintsAsync(lines), cSharp.PrintsAsync(lines));
    }

    private static string Built(string key) => typeof(HubClientTests).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == key).Value!;

    [GeneratedRegex("```js\\s(.*?)```", RegexOptions.Singleline)]
    private static partial Regex JavaScript();

    private sealed class Client : IDisposable
    {
        private readonly ConcurrentQueue<string?> output = new();
        private readonly Process process;

        public Client(string program, params string[] arguments)
        {
            process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true, Environment = { ["KEY"] = ServerProcess.OperatorKey } })!;
            process.OutputDataReceived += (_, line) => output.Enqueue(line.Data);
            process.ErrorDataReceived += (_, line) => output.Enqueue(line.Data);
            process.BeginOutputReadLine();
            process.BeginErrorReadLine();
        }

        /// <summary>Waits for these lines, and then forgets all that was printed.</summary>
        public async Task PrintsAsync(string[] lines)
        {
            for (var waited = Stopwatch.StartNew(); lines.Except(output).Any(); await Task.Delay(20))
            {
                Assert.False(process.HasExited || waited.Elapsed > TimeSpan.FromMinutes(1), $"{process.StartInfo.FileName} printed only:\n{string.Join('\n', output)}");
            }

            output.Clear();
        }

        public void Dispose()
        {
            process.Kill();
            process.Dispose();
        }
    }
}
