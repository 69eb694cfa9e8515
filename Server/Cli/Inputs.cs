using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Opens the shops and cases that a command line names.</summary>
internal static class Inputs
{
    public static string ShopHelp => $"A file ({string.Join(", ", ShopFiles.Formats)}), or a built-in name: {string.Join(", ", BuiltInShops.Names)}.";

    /// <summary>A file wins over a built-in shop of the same name.</summary>
    public static ShopReading ReadShop(string name, ReadOptions options) => BuiltInShops.Has(name) && !File.Exists(name)
        ? BuiltInShops.Read(name, options)
        : ReadFile(
            name,
            (stream, path) => ShopFiles.Read(stream, path, options, extension => Beside(path, extension)),
            $"no such file, and no such built-in shop ({string.Join(", ", BuiltInShops.Names)})");

    public static ReschedulingCase ReadCase(string path) => ReadFile(path, CaseJson.Read, "no such file");

    /// <summary>Refuses with the errors of all inputs together, before any time is spent on one of them.</summary>
    public static List<T> ReadAll<T>(IEnumerable<string> names, Func<string, T> read)
    {
        var (inputs, errors) = (new List<T>(), new List<string>());
        foreach (var name in names)
        {
            try
            {
                inputs.Add(read(name));
            }
            catch (RefusalException refusal)
            {
                errors.AddRange(refusal.Problems);
            }
        }

        return errors.Count == 0 ? inputs : throw new RefusalException(errors);
    }

    // Files that come from Windows may have their extension in capitals.
    private static InputFile? Beside(string path, string extension) =>
        Array.Find([Path.ChangeExtension(path, extension), Path.ChangeExtension(path, extension.ToUpperInvariant())], other => other != path && File.Exists(other)) is { } found
            ? ReadFile(found, InputFile.Read, "no such file")
            : null;

    private static T ReadFile<T>(string path, Func<Stream, string, T> read, string ifMissing)
    {
        if (path.Length == 0)
        {
            throw InputErrors.Only("\"\"", ifMissing);
        }

        try
        {
            // A spreadsheet or an editor may still hold the file open.
            using var stream = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            return read(stream, path);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputErrors.Only(path, failure switch
            {
                _ when Directory.Exists(path) => "is a folder; name the files in it",
                FileNotFoundException or DirectoryNotFoundException => ifMissing,
                UnauthorizedAccessException => "cannot be read: permission denied",
                _ => $"cannot be read: {failure.Message}",
            });
        }
    }
}
