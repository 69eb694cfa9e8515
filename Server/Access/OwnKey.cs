using System.Security.Cryptography;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>The operator key that the server makes and keeps when the settings give none.</summary>
internal static class OwnKey
{
    public static string ReadOrMake(DataFolder data)
    {
        try
        {
            var kept = File.Exists(data.OperatorKeyFile) ? File.ReadAllText(data.OperatorKeyFile).Trim() : "";
            return kept.Length > 0 ? kept : MakeAndKeep(data.OperatorKeyFile);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(Refusal.BadInput, $"{data.OperatorKeyFile}: the operator key cannot be kept here: {failure.Message}");
        }
    }

    private static string MakeAndKeep(string path)
    {
        var options = new FileStreamOptions { Mode = FileMode.Create, Access = FileAccess.Write };
        if (!OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        }

        var key = RandomNumberGenerator.GetHexString(32, lowercase: true);
        using var file = new StreamWriter(path, options);
        file.WriteLine(key);
        return key;
    }
}
