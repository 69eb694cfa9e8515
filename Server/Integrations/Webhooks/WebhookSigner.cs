using System.Globalization;
using System.Security.Cryptography;
using System.Text;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>The symmetric signature of Standard Webhooks. While a secret is being replaced there are two, and both sign.</summary>
internal sealed class WebhookSigner
{
    private const string Prefix = "whsec_";
    private const int FewestBytes = 24;
    private const int MostBytes = 64;

    private readonly byte[][] keys;

    private WebhookSigner(byte[][] keys) => this.keys = keys;

    /// <summary>Null unless each of the secrets is well formed.</summary>
    public static WebhookSigner? From(string secrets)
    {
        var keys = Array.ConvertAll(secrets.Split([' ', ',', ';'], StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries), KeyOf);
        return keys.Length > 0 && keys.All(key => key.Length >= FewestBytes) ? new WebhookSigner(keys) : null;
    }

    /// <summary>The value of <c>webhook-signature</c>.</summary>
    public string Sign(string id, long timestamp, byte[] body)
    {
        byte[] signed = [.. Encoding.UTF8.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{id}.{timestamp}.")), .. body];
        return string.Join(' ', keys.Select(key => $"v1,{Convert.ToBase64String(HMACSHA256.HashData(key, signed))}"));
    }

    private static byte[] KeyOf(string secret)
    {
        var key = new byte[MostBytes];
        return secret.StartsWith(Prefix, StringComparison.Ordinal) && Convert.TryFromBase64String(secret[Prefix.Length..], key, out var length) ? key[..length] : [];
    }
}
