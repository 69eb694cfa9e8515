using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Json;

/// <summary>Well-formed JSON from a user, which can tell the line of each of its values.</summary>
internal sealed class JsonInput : IDisposable
{
    // More than the largest shop and its plan need. It bounds the memory of the parsed document.
    private const int MostTokens = (2 * ShopLimits.Alternatives) + (40 * ShopLimits.Operations);

    private readonly ReadOnlyMemory<byte> utf8;
    private readonly JsonDocument document;

    public JsonInput(ReadOnlyMemory<byte> utf8, string source)
    {
        InputFile.RequireSmall(utf8.Length, source);
        (this.utf8, Source) = (utf8, source);
        RequireWellFormed();
        document = JsonDocument.Parse(utf8);
    }

    public string Source { get; }

    public InputErrors Errors { get; } = new();

    public JsonField Root => new(this, document.RootElement);

    public string PlaceOf(JsonElement element)
    {
        utf8.Span.Overlaps(JsonMarshal.GetRawUtf8Value(element), out var offset);
        return PlaceOf(offset);
    }

    public void Dispose() => document.Dispose();

    private string PlaceOf(int offset) => $"{Source}, line {utf8.Span[..offset].Count((byte)'\n') + 1}";

    private void RequireWellFormed()
    {
        if (!Utf8.IsValid(utf8.Span))
        {
            Utf8.ToUtf16(utf8.Span, new char[utf8.Length], out var valid, out _, replaceInvalidSequences: false);
            throw InputErrors.Only(PlaceOf(valid), "the text is not UTF-8; save the file in that encoding");
        }

        var reader = new Utf8JsonReader(utf8.Span);
        try
        {
            for (var tokens = 0; reader.Read(); tokens++)
            {
                if (tokens > MostTokens)
                {
                    throw InputErrors.TooMany(Source, "JSON names and values", MostTokens);
                }

                if (reader.ValueIsEscaped)
                {
                    _ = reader.GetString();
                }
            }
        }
        catch (InvalidOperationException)
        {
            throw InputErrors.Only(PlaceOf((int)reader.TokenStartIndex), "broken JSON: a \\u escape is half of a character");
        }
        catch (JsonException broken)
        {
            throw Explain(broken);
        }
    }

    private RefusalException Explain(JsonException broken)
    {
        var line = utf8.Span;
        for (var skipped = 0; skipped < broken.LineNumber; skipped++)
        {
            line = line[(line.IndexOf((byte)'\n') + 1)..];
        }

        var position = (int)Math.Min(broken.BytePositionInLine ?? 0, line.Length);
        var rest = Encoding.UTF8.GetString(line.Slice(position, Math.Min(12, line.Length - position)));
        var cause = rest switch
        {
            "" => "the text ends before the JSON does; is a bracket or a quote missing?",
            ['/', '/' or '*', ..] => "JSON has no comments",
            ['\'' or '\u201C' or '\u201D' or '\u201E', ..] => "text goes in straight double quotes",
            ['}' or ']', ..] when utf8.Span[..(utf8.Length - line.Length + position)].TrimEnd(" \t\r\n"u8) is [.., (byte)','] =>
                "a comma stands before this closing bracket",
            ['N', 'a', 'N', ..] or ['I', 'n', 'f', ..] => "a number must be finite",

            // The parser's message ends with a position counted from 0.
            _ => UserText.Printable(broken.Message.Split(" LineNumber:")[0]),
        };
        return InputErrors.Only($"{Source}, line {broken.LineNumber + 1}, column {Encoding.UTF8.GetCharCount(line[..position]) + 1}", $"broken JSON: {cause}");
    }
}
