using System.Net;
using System.Net.Sockets;
using System.Security.Claims;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>
/// Checks a key that a request offers, and stops an address that is guessing. Only different wrong keys count, so a program
/// that keeps trying its old key cannot lock out the others at its address.
/// </summary>
internal sealed class KeyCheck(KeyRing keys, TimeProvider wall, AccessLog log)
{
    public const int MostWrongKeys = 100;

    private const int MostAddresses = 10_000;
    private static readonly TimeSpan Window = TimeSpan.FromMinutes(1);

    private readonly Lock gate = new();
    private readonly Dictionary<IPAddress, HashSet<long>> wrongKeys = [];
    private long windowStart = wall.GetTimestamp();

    /// <returns>Null for a wrong key.</returns>
    /// <exception cref="RefusalException">The address is guessing. A right key is refused too, or guessing could go on.</exception>
    public ClaimsPrincipal? Admit(string offered, IPAddress? address, string scheme)
    {
        var user = keys.Admit(offered, scheme);
        lock (gate)
        {
            if (wall.GetElapsedTime(windowStart) >= Window)
            {
                wrongKeys.Clear();
                windowStart = wall.GetTimestamp();
            }

            // Past the bound on memory, new addresses share one count.
            var source = NetworkOf(address) is var network && (wrongKeys.Count < MostAddresses || wrongKeys.ContainsKey(network)) ? network : IPAddress.None;
            var tried = wrongKeys.GetValueOrDefault(source);
            if (tried?.Count >= MostWrongKeys)
            {
                throw new RefusalException(Refusal.Busy, $"{MostWrongKeys} wrong keys came from this address within a minute, which is the limit; wait a minute.");
            }

            if (user is null && (wrongKeys[source] = tried ??= []).Add(BitConverter.ToInt64(KeyRing.Hash(offered))) && tried.Count == MostWrongKeys)
            {
                log.Guessing(source);
            }
        }

        return user;
    }

    // One IPv6 host can choose among all the addresses of a /64.
    private static IPAddress NetworkOf(IPAddress? address) => address switch
    {
        null => IPAddress.None,
        { IsIPv4MappedToIPv6: true } => address.MapToIPv4(),
        { AddressFamily: AddressFamily.InterNetworkV6 } => new IPAddress([.. address.GetAddressBytes()[..8], .. new byte[8]]),
        _ => address,
    };
}
