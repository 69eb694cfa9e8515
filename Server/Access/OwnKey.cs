using System.Security.Cryptography;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>The operator key that the server makes and keeps when the settings give none.</summary>
internal static class OwnKey
{
    public static string ReadOrMake(DataFolder data) => Guarded(data, () =>
    {
        var kept = File.Exists(data.OperatorKeyFile) ? File.ReadAllText(data.OperatorKeyFile).Trim() : "";
        return kept.Length > 0 ? kept : Keep(data.OperatorKeyFile, RandomNumberGenerator.GetHexString(32, lowercase: true));
    });

    public static void Replace(DataFolder data, string key) => Guarded(data, () => Keep(data.OperatorKeyFile, key));

    private static string Guarded(DataFolder data, Func<string> useFile)
    {
        try
        {
            return useFile();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(Refusal.BadInput, $"{data.OperatorKeyFile}: the operator key cannot be kept here: {failure.Message}");
        }
    }

    private static string Keep(string path, string key)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        using var file = new StreamWriter(path, options);
        file.WriteLine(key);
        return key;
    }
}
