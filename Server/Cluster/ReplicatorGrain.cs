using System.Runtime.CompilerServices;
using Orleans;
using Orleans.Concurrency;
using Orleans.Placement;
using Orleans.Runtime;
using PetNMA.Server.Storage;
using PetNMA.Server.Studies;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Cluster;

/// <summary>One server's threads for studies. Its key is that server's address.</summary>
[Alias("replicator")]
internal interface IReplicatorGrain : IGrainWithStringKey
{
    /// <summary>How many replications it plays at once. 0 means: ask again.</summary>
    [Alias("width")]
    Task<int> WidthAsync();

    /// <summary>Gives one outcome. As a stream it may take any time, and Orleans ends it when its caller is lost.</summary>
    [Alias("play")]
    IAsyncEnumerable<byte[]> PlayAsync(byte[] study, int point, int number, CancellationToken cancellation);
}

[GrainType("replicator")]
[Reentrant]
[RandomPlacement]
internal sealed class ReplicatorGrain(LocalReplicator local, ILocalSiloDetails here, IHostApplicationLifetime lifetime) : Grain, IReplicatorGrain
{
    // The replicator checks a description once, and knows it again by its reference.
    private readonly List<(byte[] Packed, StudyDescription Study)> recent = [];

    public Task<int> WidthAsync()
    {
        // Orleans passes over a hint while it knows too little of a server that has just joined.
        if (this.GetPrimaryKeyString() != here.SiloAddress.ToParsableString())
        {
            DeactivateOnIdle();
            return Task.FromResult(0);
        }

        return Task.FromResult(local.Width);
    }

    public async IAsyncEnumerable<byte[]> PlayAsync(byte[] study, int point, int number, [EnumeratorCancellation] CancellationToken cancellation)
    {
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, lifetime.ApplicationStopping);
        yield return Wire.Pack(await local.PlayAsync(Unpack(study), new ReplicationKey(point, number), either.Token));
    }

    private StudyDescription Unpack(byte[] packed)
    {
        if (recent.Find(known => known.Packed.AsSpan().SequenceEqual(packed)).Study is { } study)
        {
            return study;
        }

        if (recent.Count == StudyStore.MostRunning)
        {
            recent.RemoveAt(0);
        }

        recent.Add((packed, StoredJson.Unpack<StudyDescription>(packed)));
        return recent[^1].Study;
    }
}
