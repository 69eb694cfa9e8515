using System.Buffers;
using System.Globalization;
using System.IO.Compression;
using System.IO.Pipelines;
using System.Text;
using System.Text.Json;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Archive;

/// <param name="LineValues">Objects and lists, which take far more memory than their text.</param>
internal sealed record RunFileLimits(long FileBytes = 1L << 30, long UnpackedBytes = 4L << 30, int LineBytes = 32 << 20, int LineValues = 2_000_000);

/// <summary>Reads the lines of an exported run, within limits. It takes the file unpacked too, as some browsers save it.</summary>
internal sealed class RunFileReader(Stream file, RunFileLimits limits) : IAsyncDisposable
{
    private const int BytesPerRead = 64 * 1024;
    private const int LongestFormatLine = 1024;

    private readonly PipeReader source = PipeReader.Create(file, new StreamPipeReaderOptions(bufferSize: BytesPerRead, leaveOpen: true));
    private PipeReader? text;
    private long unpacked;

    /// <summary>Of the line that was read last, from 1.</summary>
    public long Number { get; private set; }

    public static RefusalException TooLarge(string things, long limit) =>
        new(Refusal.TooLarge, FormattableString.Invariant($"file: more than {limit:N0} {things}, which is the limit"));

    /// <summary>Reads the first line, and refuses what is not an exported run of a known format.</summary>
    public async Task OpenAsync(CancellationToken cancellation)
    {
        var start = (await source.ReadAtLeastAsync(2, cancellation)).Buffer;
        var (isEmpty, isPacked) = (start.IsEmpty, start.Length >= 2 && start.Slice(0, 2).ToArray() is [0x1f, 0x8b]);
        source.AdvanceTo(start.Start);
        text = isPacked ? PipeReader.Create(new GZipStream(source.AsStream(leaveOpen: true), CompressionMode.Decompress), new StreamPipeReaderOptions(bufferSize: BytesPerRead)) : source;

        var format = isEmpty ? throw InputErrors.Only("file", "is empty") : FormatOf(await NextTextAsync(LongestFormatLine, cancellation));
        if (format?.StartsWith(RunFileLine.FormatFamily, StringComparison.Ordinal) != true
            || !int.TryParse(format.AsSpan(RunFileLine.FormatFamily.Length), NumberStyles.None, CultureInfo.InvariantCulture, out var version) || version < 1)
        {
            throw InputErrors.Only("file", "is not an exported run. Take the whole run from a control room's Export menu; a shop's file goes into a new run");
        }

        if (version > RunFileLine.FormatVersion)
        {
            throw InputErrors.Only("file", $"has format {version}, from a newer version of PetNMA Live. This one reads up to format {RunFileLine.FormatVersion}");
        }
    }

    /// <summary>Null at the end of the file.</summary>
    public async ValueTask<RunFileLine?> NextAsync(CancellationToken cancellation)
    {
        if (await NextTextAsync(limits.LineBytes, cancellation) is not var (bytes, isLast))
        {
            return null;
        }

        if (bytes.Length > limits.LineBytes)
        {
            throw TooLarge($"bytes in line {Number}", limits.LineBytes);
        }

        if (bytes.AsSpan().Count((byte)'{') + bytes.AsSpan().Count((byte)'[') > limits.LineValues)
        {
            throw TooLarge($"objects and lists in line {Number}", limits.LineValues);
        }

        try
        {
            return JsonSerializer.Deserialize<RunFileLine>(bytes, StoredJson.Options) ?? throw new JsonException();
        }
        catch (Exception failure) when (failure is JsonException or NotSupportedException or InvalidOperationException or ArgumentException)
        {
            throw isLast ? Cut() : Bad($"cannot be read{(failure is JsonException { Path: { Length: > 1 } path } ? $" at {UserText.Excerpt(path)}" : "")}");
        }
    }

    public RefusalException Bad(string cause) => InputErrors.Only($"file, line {Number}", cause);

    public RefusalException Cut() => InputErrors.Only("file", $"is cut short at line {Number}. Export or copy it again");

    public async ValueTask DisposeAsync()
    {
        await (text ?? source).CompleteAsync();
        await source.CompleteAsync();
    }

    // Only this field is read, since a newer format may give the others another shape.
    private static string? FormatOf((byte[] Bytes, bool IsLast)? line)
    {
        try
        {
            return line is var (bytes, _) && JsonElement.Parse(bytes.AsSpan(bytes.AsSpan().StartsWith(Encoding.UTF8.Preamble) ? Encoding.UTF8.Preamble.Length : 0)).TryGetProperty("format", out var format)
                ? format.GetString()
                : null;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException)
        {
            return null;
        }
    }

    /// <summary>The next line that is not blank. One that is too long comes back cut, just past the limit.</summary>
    private async ValueTask<(byte[] Bytes, bool IsLast)?> NextTextAsync(int longest, CancellationToken cancellation)
    {
        for (var searched = 0L; ;)
        {
            var read = await ReadAsync(cancellation);
            var (buffer, end) = (read.Buffer, read.Buffer.Slice(searched).PositionOf((byte)'\n'));
            if (end is null && !read.IsCompleted && buffer.Length <= longest)
            {
                searched = buffer.Length;
                text!.AdvanceTo(buffer.Start, buffer.End);
                continue;
            }

            var bytes = (end is null ? buffer : buffer.Slice(0, end.Value)).ToArray();
            text!.AdvanceTo(end is null ? buffer.End : buffer.GetPosition(1, end.Value));
            (searched, unpacked) = (0, unpacked + bytes.Length + 1);
            if (unpacked > limits.UnpackedBytes)
            {
                throw TooLarge("bytes once unpacked", limits.UnpackedBytes);
            }

            Number += end is null && bytes.Length == 0 ? 0 : 1;
            if (bytes.Length > longest || bytes.AsSpan().ContainsAnyExcept(" \t\r"u8))
            {
                return (bytes, end is null);
            }

            if (end is null)
            {
                return null;
            }
        }
    }

    private async ValueTask<ReadResult> ReadAsync(CancellationToken cancellation)
    {
        try
        {
            cancellation.ThrowIfCancellationRequested();
            return await text!.ReadAsync(cancellation);
        }
        catch (InvalidDataException)
        {
            throw InputErrors.Only("file", "is damaged: its gzip data cannot be unpacked. Export or copy it again");
        }
    }
}
