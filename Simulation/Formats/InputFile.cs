using System.Text;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>A user's file, whole and within the size limit. This is the one place where bytes are decoded.</summary>
internal sealed class InputFile
{
    // UTF-32 stands first because its mark begins with UTF-16's.
    private static readonly Encoding[] Marked =
    [
        new UTF32Encoding(bigEndian: false, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UTF32Encoding(bigEndian: true, byteOrderMark: true, throwOnInvalidCharacters: true),
        new UnicodeEncoding(bigEndian: false, byteOrderMark: true, throwOnInvalidBytes: true),
        new UnicodeEncoding(bigEndian: true, byteOrderMark: true, throwOnInvalidBytes: true),
    ];

    private InputFile(string fileName, ReadOnlyMemory<byte> bytes)
    {
        Name = UserText.Printable(fileName);
        Extension = Path.GetExtension(Name).ToLowerInvariant();
        (Bytes, Utf8) = (bytes, ToUtf8(bytes));
    }

    /// <summary>For messages.</summary>
    public string Name { get; }

    /// <summary>In lower case, with its dot.</summary>
    public string Extension { get; }

    /// <summary>Names a shop that does not name itself.</summary>
    public string Stem => Path.GetFileNameWithoutExtension(Name) is { Length: <= ShopLimits.IdLength } stem ? stem : "";

    /// <summary>Without a byte-order mark. A file in a legacy code page comes as it is, and each format judges it.</summary>
    public ReadOnlyMemory<byte> Utf8 { get; }

    public ReadOnlyMemory<byte> Bytes { get; }

    /// <summary>What is not UTF-8 is taken as Windows-1252.</summary>
    public string Text => field ??= (IsLegacyText ? CodePagesEncodingProvider.Instance.GetEncoding(1252)! : Encoding.UTF8).GetString(Utf8.Span);

    public bool IsLegacyText => !System.Text.Unicode.Utf8.IsValid(Utf8.Span);

    public static InputFile Read(Stream stream, string fileName)
    {
        var known = stream.CanSeek ? stream.Length - stream.Position : 0;
        RequireSmall(known, fileName);
        using var content = new MemoryStream((int)known);
        var buffer = new byte[32 * 1024];
        while (stream.Read(buffer) is > 0 and var count)
        {
            RequireSmall(content.Length + count, fileName);
            content.Write(buffer, 0, count);
        }

        var file = new InputFile(fileName, content.GetBuffer().AsMemory(0, (int)content.Length));
        return file.Utf8.Span.Trim(" \t\r\n"u8).IsEmpty ? throw InputErrors.Only(file.Name, "the file is empty") : file;
    }

    public static void RequireSmall(long bytes, string source)
    {
        if (bytes > ShopLimits.FileBytes)
        {
            throw new RefusalException(Refusal.TooLarge, $"{UserText.Printable(source)}: larger than {ShopLimits.FileBytes >> 20} MB, which is the limit");
        }
    }

    private ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        var encoding = Array.Find(Marked, marked => bytes.Span.StartsWith(marked.Preamble)) ?? bytes.Span switch
        {
            // Every text format here begins with ASCII, so the zero bytes give away UTF-16 without a mark.
            [not 0, 0, not 0, 0, ..] => Marked[2],
            [0, not 0, 0, not 0, ..] => Marked[3],
            _ => null,
        };
        try
        {
            var text = encoding is null ? bytes : Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span));
            while (text.Span.StartsWith(Encoding.UTF8.Preamble))
            {
                text = text[Encoding.UTF8.Preamble.Length..];
            }

            return text;
        }
        catch (DecoderFallbackException)
        {
            throw InputErrors.Only(Name, $"it begins as {encoding!.WebName} text, but is damaged or cut short; save it as UTF-8");
        }
    }
}
