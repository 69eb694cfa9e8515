using System.Buffers.Text;
using System.Collections.Concurrent;
using System.Diagnostics;

namespace PetNMA.Benchmarks.Load;

/// <param name="Message">Empty unless the viewer keeps them.</param>
internal readonly record struct Arrival(long Sequence, long Timestamp, byte[] Message);

/// <summary>Watches a run over the hub in JSON, and notes when each frame has come in whole.</summary>
internal sealed class HubViewer(HubSocket socket, bool keepsMessages) : IDisposable
{
    private readonly ConcurrentQueue<Arrival> arrivals = [];

    public IEnumerable<Arrival> Arrivals => arrivals;

    /// <summary>Completes once it has the snapshot, and reads on from there.</summary>
    public static async Task<HubViewer> WatchAsync(ServerProcess server, string run, bool keepsMessages = false)
    {
        var viewer = await JoinAsync(server, run, keepsMessages, receiveBufferBytes: null);
        _ = viewer.ReadUntilAsync(long.MaxValue);
        return viewer;
    }

    /// <summary>Takes the snapshot, and then reads nothing more until it is told to.</summary>
    public static Task<HubViewer> StallAsync(ServerProcess server, string run) => JoinAsync(server, run, keepsMessages: false, receiveBufferBytes: 16 * 1024);

    /// <returns>False if the connection ended before this event came.</returns>
    public async Task<bool> ReadUntilAsync(long sequence)
    {
        var reached = 0L;
        Action<ReadOnlyMemory<byte>> take = messages => reached = Math.Max(reached, Note(messages.Span));
        while (reached < sequence && await socket.ReceiveAsync(take))
        {
        }

        return reached >= sequence;
    }

    public void Dispose() => socket.Dispose();

    private static async Task<HubViewer> JoinAsync(ServerProcess server, string run, bool keepsMessages, int? receiveBufferBytes)
    {
        var socket = await HubSocket.ConnectAsync(server.Address, "hubs/live", "json", receiveBufferBytes);
        await socket.SendJsonAsync($$"""{"type":1,"target":"Watch","arguments":["{{run}}"]}""");
        var viewer = new HubViewer(socket, keepsMessages);
        Assert.True(await viewer.ReadUntilAsync(1), "The hub sent no snapshot.");
        return viewer;
    }

    /// <summary>A frame's sequence is its first field, so the rest need not be parsed.</summary>
    private long Note(ReadOnlySpan<byte> messages)
    {
        var (now, latest) = (Stopwatch.GetTimestamp(), 0L);
        var lead = "[{\"sequence\":"u8;
        foreach (var range in messages.Split((byte)HubSocket.EndOfJson))
        {
            var message = messages[range];
            if (message.IndexOf(lead) is >= 0 and var at && Utf8Parser.TryParse(message[(at + lead.Length)..], out latest, out _))
            {
                arrivals.Enqueue(new Arrival(latest, now, keepsMessages ? message.ToArray() : []));
            }
        }

        return latest;
    }
}
