using System.Buffers;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;

namespace PetNMA.Benchmarks.Load;

/// <summary>A bare WebSocket to a SignalR hub. Thousands of full clients would take the cores from the server.</summary>
internal sealed class HubSocket : IDisposable
{
    public const char EndOfJson = '\x1e';

    private const int FirstBufferBytes = 64 * 1024;

    private readonly ClientWebSocket socket = new();

    /// <param name="receiveBufferBytes">Null leaves it to the system.</param>
    public static async Task<HubSocket> ConnectAsync(Uri server, string path, string protocol, int? receiveBufferBytes = null)
    {
        var hub = new HubSocket();
        using var http = new HttpMessageInvoker(new SocketsHttpHandler { UseProxy = false, ConnectCallback = OpenAsync });
        await hub.socket.ConnectAsync(new UriBuilder(new Uri(server, path)) { Scheme = "ws" }.Uri, http, default);
        await hub.SendJsonAsync($$"""{"protocol":"{{protocol}}","version":1}""");
        await hub.ReceiveAsync(answer => Assert.Equal("{}" + EndOfJson, Encoding.UTF8.GetString(answer.Span)));
        return hub;

        async ValueTask<Stream> OpenAsync(SocketsHttpConnectionContext context, CancellationToken cancellation)
        {
            var tcp = new Socket(SocketType.Stream, ProtocolType.Tcp) { NoDelay = true };
            if (receiveBufferBytes is { } bytes)
            {
                tcp.ReceiveBufferSize = bytes;
            }

            await tcp.ConnectAsync(context.DnsEndPoint, cancellation);
            return new NetworkStream(tcp, ownsSocket: true);
        }
    }

    public ValueTask SendJsonAsync(string message) => socket.SendAsync(Encoding.UTF8.GetBytes(message + EndOfJson).AsMemory(), WebSocketMessageType.Text, true, default);

    public ValueTask SendAsync(ReadOnlyMemory<byte> messages) => socket.SendAsync(messages, WebSocketMessageType.Binary, true, default);

    /// <param name="take">Is lent one or more whole messages.</param>
    /// <returns>False once the connection has ended.</returns>
    public async ValueTask<bool> ReceiveAsync(Action<ReadOnlyMemory<byte>> take)
    {
        try
        {
            // An empty read waits without holding a buffer.
            var part = await socket.ReceiveAsync(Memory<byte>.Empty, default);
            var (buffer, length) = (ArrayPool<byte>.Shared.Rent(FirstBufferBytes), 0);
            for (; !part.EndOfMessage; length += part.Count)
            {
                buffer = length < buffer.Length ? buffer : Doubled(buffer);
                part = await socket.ReceiveAsync(buffer.AsMemory(length), default);
            }

            take(buffer.AsMemory(0, length));
            ArrayPool<byte>.Shared.Return(buffer);
            return part.MessageType != WebSocketMessageType.Close;
        }
        catch (Exception end) when (end is WebSocketException or OperationCanceledException or ObjectDisposedException)
        {
            return false;
        }
    }

    public void Dispose() => socket.Dispose();

    private static byte[] Doubled(byte[] full)
    {
        var larger = ArrayPool<byte>.Shared.Rent(2 * full.Length);
        full.CopyTo(larger, 0);
        ArrayPool<byte>.Shared.Return(full);
        return larger;
    }
}
