using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>A real Redis of its own, on a free loopback port, that logs every write.</summary>
internal sealed class RedisServer : IAsyncDisposable
{
    private static readonly string? Program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
        .Select(folder => Path.Combine(folder, "redis-server")).FirstOrDefault(File.Exists);

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("petnma-redis-");
    private readonly int port = PostgresServer.FreePort();
    private Process? process;

    public static string? ReasonToSkip => Program is null && Environment.GetEnvironmentVariable("CI") != "true" ? "Redis is not installed." : null;

    public string Address => $"127.0.0.1:{port}";

    public async Task StartAsync()
    {
        string[] options = ["--bind", "127.0.0.1", "--port", $"{port}", "--dir", folder.FullName, "--appendonly", "yes", "--save", "", "--logfile", "log"];
        process = Process.Start(Program ?? throw new FileNotFoundException("Redis is not installed, and CI must not skip these tests."), options);
        await Eventually.Async(AnswersAsync, answers => answers);
    }

    /// <param name="forget">It comes back empty.</param>
    public async Task KillAsync(bool forget = false)
    {
        if (process is not null)
        {
            process.Kill();
            await process.WaitForExitAsync();
            process.Dispose();
            process = null;
        }

        if (forget)
        {
            Array.ForEach(folder.GetDirectories(), kept => kept.Delete(recursive: true));
        }
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        folder.Delete(recursive: true);
    }

    private async Task<bool> AnswersAsync()
    {
        try
        {
            using var client = new TcpClient();
            await client.ConnectAsync(IPAddress.Loopback, port);
            await client.GetStream().WriteAsync("PING\r\n"u8.ToArray());
            using var reply = new StreamReader(client.GetStream());
            return await reply.ReadLineAsync() == "+PONG";
        }
        catch (SocketException)
        {
            return false;
        }
    }
}
