using PetNMA.Server.Storage.Database;
using PetNMA.Shared;

namespace PetNMA.Server.Storage;

/// <summary>Where the server keeps what must outlast it.</summary>
internal sealed record DataFolder(string Path)
{
    public static string DefaultPath => System.IO.Path.Combine(
        Environment.GetFolderPath(Environment.SpecialFolder.LocalApplicationData, Environment.SpecialFolderOption.DoNotVerify), "petnma");

    public string OperatorKeyFile => System.IO.Path.Combine(Path, "operator.key");

    public string KeyFile => System.IO.Path.Combine(Path, "keys.json");

    public string DatabaseFile => System.IO.Path.Combine(Path, "petnma.db");

    public string LockFile => System.IO.Path.Combine(Path, "petnma.lock");

    public DirectoryInfo CookieKeys => new(System.IO.Path.Combine(Path, "cookie-keys"));

    /// <summary>Makes the folder if need be, and proves that it can be written. One whose store cannot be used is refused untouched.</summary>
    public static DataFolder Open(string path)
    {
        try
        {
            var folder = new DataFolder(System.IO.Path.GetFullPath(path));
            StoreInspection.RequireUsable(folder);
            _ = OperatingSystem.IsWindows()
                ? Directory.CreateDirectory(folder.CookieKeys.FullName)
                : Directory.CreateDirectory(folder.CookieKeys.FullName, UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute);
            File.Create(System.IO.Path.Combine(folder.Path, System.IO.Path.GetRandomFileName()), 1, FileOptions.DeleteOnClose).Dispose();
            return folder;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new RefusalException(Refusal.BadInput, $"--data: the folder \"{path}\" cannot be written: {failure.Message}");
        }
    }
}
