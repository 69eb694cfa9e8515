using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using PetNMA.Server.Storage;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>The secret that allows changes: the one in the settings, or else one that the server made and keeps.</summary>
internal sealed class OperatorKey
{
    private const string FingerprintClaim = "petnma:key";

    private readonly byte[] hash;

    private OperatorKey(string key, bool isOwn)
    {
        hash = Hash(key);
        Printable = isOwn ? key : null;
    }

    /// <summary>Null for a key from the settings, which its owner knows and a log should not.</summary>
    public string? Printable { get; }

    private string Fingerprint => Convert.ToHexString(hash);

    public static OperatorKey From(string? configured, DataFolder data)
    {
        if (!string.IsNullOrWhiteSpace(configured))
        {
            return new OperatorKey(configured.Trim(), isOwn: false);
        }

        try
        {
            var kept = File.Exists(data.OperatorKeyFile) ? File.ReadAllText(data.OperatorKeyFile).Trim() : "";
            return new OperatorKey(kept.Length > 0 ? kept : MakeAndKeep(data.OperatorKeyFile), isOwn: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            throw new RefusalException(Refusal.BadInput, $"{data.OperatorKeyFile}: the operator key cannot be kept here: {failure.Message}");
        }
    }

    /// <summary>An operator, if this is the key. Hashes are compared, in constant time, so that timing tells nothing.</summary>
    public ClaimsPrincipal? Admit(string? offered, string scheme) =>
        offered is not null && CryptographicOperations.FixedTimeEquals(Hash(offered.Trim()), hash)
            ? new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, "operator"), new Claim(FingerprintClaim, Fingerprint)], scheme))
            : null;

    /// <summary>A cookie from before the key was changed no longer counts.</summary>
    public bool IsHeldBy(ClaimsPrincipal user) => user.HasClaim(FingerprintClaim, Fingerprint);

    private static byte[] Hash(string key) => SHA256.HashData(Encoding.UTF8.GetBytes(key));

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
