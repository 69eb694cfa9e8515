using System.Collections.Concurrent;
using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using PetNMA.Server.Storage;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Access;

/// <summary>
/// The keys in force. A cookie or a connection remembers only which key it showed, and its rights are looked up here at each
/// use, so they end with the key.
/// </summary>
internal sealed class KeyRing
{
    private const string FingerprintClaim = "petnma:key";
    private const string BrowserClaim = "petnma:browser";
    private const int MostSignedOut = 10_000;

    private readonly IReadOnlyList<KeySetting> settings;
    private readonly DataFolder data;
    private readonly Lock reloading = new();
    private readonly ConcurrentDictionary<string, bool> signedOut = [];
    private readonly ConcurrentQueue<string> signedOutInOrder = [];
    private volatile Keys keys = new([], null, IsViewingOpen: true);

    public KeyRing(IReadOnlyList<KeySetting> settings, DataFolder data)
    {
        (this.settings, this.data) = (settings, data);
        Reload();
    }

    public event Action? Changed;

    /// <summary>The key that the server made, if it is in force. Others are known to their owners, and a log should not know them.</summary>
    public string? Printable => keys.Own;

    public bool IsViewingOpen => keys.IsViewingOpen;

    public static byte[] Hash(string secret) => SHA256.HashData(Encoding.UTF8.GetBytes(secret.Trim()));

    /// <summary>Marks who gets a cookie, so that signing out can tell this browser's pages from those of others with the same key.</summary>
    /// <param name="before">A browser that signs in again keeps its mark.</param>
    public static ClaimsPrincipal ForOneBrowser(ClaimsPrincipal user, ClaimsPrincipal before) =>
        new(new ClaimsIdentity(user.Identity, [new Claim(BrowserClaim, before.FindFirst(BrowserClaim)?.Value ?? RandomNumberGenerator.GetHexString(32))]));

    /// <summary>Compares hashes, with every key and in constant time, so that timing tells nothing.</summary>
    public ClaimsPrincipal? Admit(string offered, string scheme)
    {
        var (hash, match) = (Hash(offered), default(Key));
        foreach (var key in keys.ByFingerprint.Values)
        {
            match = CryptographicOperations.FixedTimeEquals(hash, key.Hash) ? key : match;
        }

        return match is null
            ? null
            : new ClaimsPrincipal(new ClaimsIdentity([new Claim(ClaimTypes.Name, match.Holder.Name), new Claim(FingerprintClaim, Convert.ToHexString(hash))], scheme));
    }

    public KeyHolder? HolderOf(ClaimsPrincipal? user) =>
        user?.FindFirst(FingerprintClaim) is { } claim && !(user.FindFirst(BrowserClaim) is { } browser && signedOut.ContainsKey(browser.Value))
            ? keys.ByFingerprint.GetValueOrDefault(claim.Value)?.Holder
            : null;

    /// <summary>Ends the rights of the pages that a browser still has open, which never look at its cookie again.</summary>
    public void SignOut(ClaimsPrincipal? user)
    {
        if (user?.FindFirst(BrowserClaim) is { } browser && signedOut.TryAdd(browser.Value, true))
        {
            signedOutInOrder.Enqueue(browser.Value);
            if (signedOutInOrder.Count > MostSignedOut && signedOutInOrder.TryDequeue(out var oldest))
            {
                signedOut.TryRemove(oldest, out _);
            }
        }
    }

    public bool MayView(ClaimsPrincipal? user) => IsViewingOpen || HolderOf(user) is not null;

    public bool MayOperate(ClaimsPrincipal? user) => HolderOf(user) is { IsOperator: true };

    /// <summary>Lays the key file over the settings. A refusal leaves the keys as they were.</summary>
    public void Reload()
    {
        lock (reloading)
        {
            var given = KeyFile.Read(data.KeyFile).Concat(settings).DistinctBy(key => key.Name, StringComparer.OrdinalIgnoreCase).Where(key => key.Secret.Length > 0).ToList();
            var own = given.Exists(key => key.Name == KeySetting.OperatorKey) ? null : OwnKey.ReadOrMake(data);
            if (own is not null)
            {
                given.Add(new KeySetting(KeySetting.OperatorKey, own, data.OperatorKeyFile));
            }

            // Taking the viewer key away must shut its holders out, and not let everybody in.
            var (old, open) = (keys, keys.IsViewingOpen && !given.Exists(key => key.Name == KeySetting.ViewerKey));
            keys = new Keys(ByFingerprint(given), own, open);
            if (!keys.Holders.SequenceEqual(old.Holders))
            {
                Changed?.Invoke();
            }
        }
    }

    private static Dictionary<string, Key> ByFingerprint(List<KeySetting> given)
    {
        var found = new Dictionary<string, Key>();
        foreach (var setting in given)
        {
            var key = new Key(Hash(setting.Secret), setting.Holder, setting.Place);
            if (!found.TryAdd(Convert.ToHexString(key.Hash), key))
            {
                throw InputErrors.Only(setting.Place, $"is the same key as {found[Convert.ToHexString(key.Hash)].Place}; each needs its own");
            }
        }

        return found;
    }

    private sealed record Key(byte[] Hash, KeyHolder Holder, string Place);

    private sealed record Keys(Dictionary<string, Key> ByFingerprint, string? Own, bool IsViewingOpen)
    {
        public IEnumerable<(string, KeyHolder)> Holders => ByFingerprint.Select(entry => (entry.Key, entry.Value.Holder));
    }
}
