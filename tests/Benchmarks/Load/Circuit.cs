using System.Buffers;
using System.Text.Json;
using System.Text.RegularExpressions;
using MessagePack;

namespace PetNMA.Benchmarks.Load;

/// <summary>A page as the server sees it: starts a Blazor circuit, acknowledges its render batches and answers its script calls.</summary>
internal sealed partial class Circuit(HubSocket socket) : IDisposable
{
    private const int Invocation = 1;
    private const int WantsObjectReference = 1;

    private readonly ArrayBufferWriter<byte> outbox = new();
    private readonly TaskCompletionSource drawn = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private Task answering = Task.CompletedTask;

    public int RenderBatches { get; private set; }

    public bool IsAlive => !answering.IsCompleted;

    /// <summary>Completes once the page has been sent its Gantt.</summary>
    public static async Task<Circuit> OpenAsync(HttpClient browser, Uri site, string path)
    {
        var page = new Uri(site, path);
        var html = await browser.GetStringAsync(page);
        var state = PersistedState().Match(html).Groups[1].Value;
        var roots = RootMarker().Matches(html).Select((match, index) =>
            new { type = "add", ssrComponentId = index + 1, marker = JsonSerializer.Deserialize<JsonElement>(match.Groups[1].Value) });

        var circuit = new Circuit(await HubSocket.ConnectAsync(site, "_blazor", "blazorpack"));
        circuit.Post("StartCircuit", site.AbsoluteUri, page.AbsoluteUri, "[]", state);
        circuit.Post("UpdateRootComponents", JsonSerializer.Serialize(new { batchId = 1, operations = roots }), state);
        circuit.answering = circuit.AnswerAsync();
        await await Task.WhenAny(circuit.drawn.Task, circuit.answering).WaitAsync(TimeSpan.FromSeconds(30));
        Assert.True(circuit.IsAlive, "The circuit ended before it drew.");
        return circuit;
    }

    public void Dispose() => socket.Dispose();

    [GeneratedRegex("""<!--Blazor:(\{"type":"server".*?\})-->""")]
    private static partial Regex RootMarker();

    [GeneratedRegex("<!--Blazor-Server-Component-State:(.*?)-->")]
    private static partial Regex PersistedState();

    private async Task AnswerAsync()
    {
        do
        {
            if (outbox.WrittenCount > 0)
            {
                await socket.SendAsync(outbox.WrittenMemory);
                outbox.ResetWrittenCount();
            }
        }
        while (await socket.ReceiveAsync(TakeAll));
    }

    // Each message has its length in front, seven bits to a byte.
    private void TakeAll(ReadOnlyMemory<byte> messages)
    {
        while (!messages.IsEmpty)
        {
            var (length, prefix) = (0, 0);
            do
            {
                length |= (messages.Span[prefix] & 0x7f) << (7 * prefix);
            }
            while (messages.Span[prefix++] > 0x7f);

            Take(new MessagePackReader(messages.Slice(prefix, length)));
            messages = messages[(prefix + length)..];
        }
    }

    private void Take(MessagePackReader message)
    {
        message.ReadArrayHeader();
        if (message.ReadInt32() != Invocation)
        {
            return;
        }

        // The headers and the invocation's id.
        message.Skip();
        message.Skip();
        var target = message.ReadString();
        message.ReadArrayHeader();
        switch (target)
        {
            case "JS.RenderBatch":
                RenderBatches++;
                Post("OnRenderCompleted", message.ReadInt64(), null);
                break;
            case "JS.BeginInvokeJS":
                var (call, function) = (message.ReadInt64(), message.ReadString());
                message.Skip();
                var result = message.ReadInt32() == WantsObjectReference ? """{"__jsObjectId":1}""" : "null";
                Post("EndInvokeJSFromDotNet", call, true, $"[{call},true,{result}]");
                if (function == "update")
                {
                    drawn.TrySetResult();
                }

                break;
            case "JS.Error":
                throw new InvalidOperationException(message.ReadString());
        }
    }

    private void Post(string target, params object?[] arguments)
    {
        var message = MessagePackSerializer.Serialize<object?[]>([Invocation, new Dictionary<string, string>(), null, target, arguments]);
        var length = message.Length;
        for (; length > 0x7f; length >>= 7)
        {
            outbox.Write([(byte)(length | 0x80)]);
        }

        outbox.Write([(byte)length, .. message]);
    }
}
