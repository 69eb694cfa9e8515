using System.Diagnostics;
using System.Net;
using System.Net.Sockets;

namespace PetNMA.Server.Tests.Cluster;

/// <summary>A real Redis of its own, on a free loopback port, that logs every write.</summary>
internal sealed class RedisServer : IAsyncDisposable
{
    private static readonly string? Program = ThisComputer.Find("redis-server");

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("petnma-redis-");
    private readonly int port = ThisComputer.FreePort();
    private Process? process;

    public static string? ReasonToSkip => ThisComputer.ReasonToSkip(Program, "Redis");

    public string Address => $"127.0.0.1:{port}";

    public async Task StartAsync()
    {
        string[] options = ["--bind", "127.0.0.1", "--port", $"{port}", "--dir", folder.FullName, "--appendonly", "yes", "--save", "", "--logfile", "log"];
        process = Process.Start(ThisComputer.Require(Program, "Redis"), options);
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
