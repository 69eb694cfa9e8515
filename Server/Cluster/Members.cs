using Orleans.Runtime;

namespace PetNMA.Server.Cluster;

/// <summary>The servers of the cluster, as Orleans knows them.</summary>
internal sealed class Members(IClusterMembershipService membership, TimeProvider wall)
{
    public MembershipVersion Version => membership.CurrentSnapshot.Version;

    public IReadOnlyList<SiloAddress> Active => [.. membership.CurrentSnapshot.Members.Values.Where(member => member.Status == SiloStatus.Active).Select(member => member.SiloAddress)];

    /// <summary>Until a server has come or gone since that version, or the time is up.</summary>
    public async Task WaitForChangeAsync(MembershipVersion seen, TimeSpan longest, CancellationToken stopping)
    {
        using var timeout = new CancellationTokenSource(longest, wall);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(timeout.Token, stopping);
        await ((Task)membership.MembershipUpdates.AnyAsync(update => update.Version != seen, either.Token).AsTask()).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }
}
