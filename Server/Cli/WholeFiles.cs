using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Writes files so that none is ever seen half written: each takes its name only when all are complete.</summary>
internal static class WholeFiles
{
    /// <param name="option">Names the files in a message.</param>
    public static void Write(string option, IReadOnlyList<(string Path, byte[] Content)> files)
    {
        var (drafts, current) = (new List<(string Draft, string Target)>(), "");
        try
        {
            foreach (var (path, content) in files)
            {
                current = Directory.Exists(path) ? throw InputErrors.Only(option, $"{path} cannot be written: it is a folder") : path;

                // A device, such as /dev/stdout, must not be replaced.
                if (Path.GetDirectoryName(Path.GetFullPath(path)) is "/dev" or "/dev/fd")
                {
                    File.WriteAllBytes(path, content);
                    continue;
                }

                var file = new FileInfo(path);
                var target = file.LinkTarget is null ? file.FullName : file.ResolveLinkTarget(returnFinalTarget: true)!.FullName;
                drafts.Add((Path.Combine(Path.GetDirectoryName(target)!, $".{Path.GetRandomFileName()}"), target));
                WriteDraft(drafts[^1].Draft, target, content);
            }

            drafts.ForEach(file => File.Move(file.Draft, current = file.Target, overwrite: true));
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw InputErrors.Only(option, $"{current} cannot be written: " + failure switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission denied",
                _ => failure.Message,
            });
        }
        finally
        {
            foreach (var (draft, _) in drafts.Where(file => File.Exists(file.Draft)))
            {
                File.Delete(draft);
            }
        }
    }

    private static void WriteDraft(string draft, string target, byte[] content)
    {
        using var stream = new FileStream(draft, FileMode.CreateNew);
        if (!OperatingSystem.IsWindows() && File.Exists(target))
        {
            File.SetUnixFileMode(stream.SafeFileHandle, File.GetUnixFileMode(target));
        }

        stream.Write(content);
        stream.Flush(flushToDisk: true);
    }
}
