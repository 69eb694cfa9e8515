using PetNMA.Shared;

namespace PetNMA.Server.Cli.Paper;

/// <summary>The folder of <c>--out</c>, tried before any time is spent on what goes into it.</summary>
internal sealed class OutputFolder
{
    private OutputFolder(string path) => Path = path;

    public string Path { get; }

    /// <summary>Makes the folder if need be. Files of an earlier study stay as they are until they are written.</summary>
    public static OutputFolder Open(string path, IEnumerable<string> names)
    {
        if (string.IsNullOrWhiteSpace(path) || File.Exists(path))
        {
            throw new RefusalException(Refusal.BadInput, $"--out: \"{path}\" is not a folder");
        }

        Attempt(path, () => Directory.CreateDirectory(path));
        foreach (var file in names.Select(name => System.IO.Path.Combine(path, name)))
        {
            var afterwards = File.Exists(file) ? FileOptions.None : FileOptions.DeleteOnClose;
            Attempt(file, () => new FileStream(file, FileMode.OpenOrCreate, FileAccess.Write, FileShare.Read, bufferSize: 0, afterwards).Dispose());
        }

        return new OutputFolder(path);
    }

    public void Write(string name, string text)
    {
        var file = System.IO.Path.Combine(Path, name);
        Attempt(file, () => File.WriteAllText(file, text));
    }

    private static void Attempt(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            var cause = failure is not UnauthorizedAccessException ? failure.Message : Directory.Exists(path) ? "it is a folder" : "permission denied";
            throw new RefusalException(Refusal.BadInput, $"--out: {path} cannot be written: {cause}");
        }
    }
}
