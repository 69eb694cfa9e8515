using System.Net;
using System.Net.Sockets;

namespace PetNMA.Server.Tests.Storage.Postgres;

/// <summary>Stands between a server and its PostgreSQL, and breaks the line at a commit. PostgreSQL is not told, as when a cable is pulled.</summary>
internal sealed class CuttingProxy : IDisposable
{
    private readonly TcpListener listener = new(IPAddress.Loopback, 0);
    private readonly CancellationTokenSource ended = new();
    private volatile Cut? next;
    private volatile bool isDown;

    public CuttingProxy(int port)
    {
        listener.Start();
        _ = AcceptAsync(port, ended.Token);
    }

    public int Port => ((IPEndPoint)listener.LocalEndpoint).Port;

    public bool HasCut => next is null;

    /// <param name="arrives">PostgreSQL gets the commit, and only its answer is lost.</param>
    /// <param name="staysDown">No connection is taken until <see cref="Mend"/>.</param>
    public void CutNextCommit(bool arrives, bool staysDown) => next = new Cut(arrives, staysDown);

    public void Mend() => isDown = false;

    public void Dispose()
    {
        ended.Cancel();
        ended.Dispose();
        listener.Dispose();
    }

    private async Task AcceptAsync(int port, CancellationToken end)
    {
        while (true)
        {
            _ = RelayAsync(await listener.AcceptTcpClientAsync(end), port, end);
        }
    }

    private async Task RelayAsync(TcpClient accepted, int port, CancellationToken end)
    {
        using TcpClient client = accepted, postgres = new() { NoDelay = true };
        if (isDown)
        {
            return;
        }

        client.NoDelay = true;
        await postgres.ConnectAsync(IPAddress.Loopback, port, end);
        var (front, back, buffer) = (client.GetStream(), postgres.GetStream(), new byte[1 << 16]);
        _ = back.CopyToAsync(front, end);
        while (await front.ReadAsync(buffer, end) is > 0 and var length)
        {
            if (next is { } cut && buffer.AsSpan(0, length).EndsWith("COMMIT\0"u8))
            {
                (isDown, next) = (cut.StaysDown, null);
                client.Close();
                await back.WriteAsync(buffer.AsMemory(0, cut.Arrives ? length : 0), end);
                await Task.Delay(Timeout.Infinite, end);
            }

            await back.WriteAsync(buffer.AsMemory(0, length), end);
        }
    }

    private sealed record Cut(bool Arrives, bool StaysDown);
}
