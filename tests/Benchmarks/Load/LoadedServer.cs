using System.Diagnostics;
using System.Net.Http.Json;

namespace PetNMA.Benchmarks.Load;

/// <summary>What the load benchmarks do to a server, and read off its process.</summary>
internal static class LoadedServer
{
    private const double Megabyte = 1e6;

    public static async Task<ServerProcess> StartAsync(bool withDemo = false)
    {
        var server = new ServerProcess();
        server.Environment["PetNMA__Demo__Enabled"] = withDemo.ToString();
        await server.StartAsync();
        return server;
    }

    /// <summary>The resident set, which includes garbage that is not collected yet.</summary>
    public static double Megabytes(this ServerProcess server)
    {
        using var process = Process.GetProcessById(server.Id);
        return process.WorkingSet64 / Megabyte;
    }

    public static double MegabytesOnDisk(this ServerProcess server) => server.Data.EnumerateFiles("petnma.db*").Sum(file => file.Length) / Megabyte;

    /// <summary>Waits, and gives the share of one core that the server used meanwhile.</summary>
    public static async Task<double> CoresDuringAsync(this ServerProcess server, TimeSpan length)
    {
        using var process = Process.GetProcessById(server.Id);
        var (before, began) = (process.TotalProcessorTime, Stopwatch.GetTimestamp());
        await Task.Delay(length);
        process.Refresh();
        return (process.TotalProcessorTime - before) / Stopwatch.GetElapsedTime(began);
    }

    /// <summary>Ten at a time, so their first plans share the cores.</summary>
    public static async Task<string[]> CreateRunsAsync(this ServerProcess server, int count, Func<int, object> request)
    {
        var runs = new string[count];
        await Parallel.ForAsync(0, count, new ParallelOptions { MaxDegreeOfParallelism = 10 }, async (number, _) => runs[number] = await server.CreateRunAsync(request(number)));
        return runs;
    }

    public static async Task SetClockAsync(this ServerProcess server, string run, object clock)
    {
        using var answer = await server.Api.PutAsJsonAsync($"runs/{run}/clock", clock);
        answer.EnsureSuccessStatusCode();
    }

    public static string Spread(this IReadOnlyCollection<double> milliseconds) =>
        $"median {milliseconds.Percentile(50):0} ms, 99th percentile {milliseconds.Percentile(99):0} ms, worst {milliseconds.Max():0} ms";
}
