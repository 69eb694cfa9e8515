using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Threading.Channels;
using Orleans;
using Orleans.Runtime;
using Orleans.Runtime.Placement;
using PetNMA.Server.Storage;
using PetNMA.Server.Studies;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Cluster;

/// <summary>Gives each replication to the next free thread of any server. One whose server is lost goes to another.</summary>
internal sealed class ClusterReplicator(IGrainFactory grains, Members members, ILocalSiloDetails here, LocalReplicator local, TimeProvider wall) : IReplicator
{
    private static readonly TimeSpan RestAfterLoss = TimeSpan.FromSeconds(1);

    private readonly ConditionalWeakTable<StudyDescription, byte[]> packed = [];
    private readonly ConcurrentDictionary<SiloAddress, int> widths = [];

    // A server is in here once for each of its free threads.
    private readonly Channel<SiloAddress> free = Channel.CreateUnbounded<SiloAddress>();

    public int Width => Math.Max(local.Width, members.Active.Sum(server => widths.GetValueOrDefault(server)));

    public async Task<ReplicationOutcome> PlayAsync(StudyDescription study, ReplicationKey key, CancellationToken cancellation)
    {
        while (true)
        {
            foreach (var newcomer in members.Active.Where(server => widths.TryAdd(server, 0)))
            {
                _ = EnrolAsync(newcomer);
            }

            var server = await free.Reader.ReadAsync(cancellation);
            var isLost = false;
            try
            {
                return server.Equals(here.SiloAddress) ? await local.PlayAsync(study, key, cancellation) : await PlayOnAsync(server, study, key, cancellation);
            }
            catch (Exception) when (!server.Equals(here.SiloAddress) && !cancellation.IsCancellationRequested)
            {
                // A run that fails is part of an outcome, so this is the fault of the server or of the way to it.
                isLost = true;
            }
            finally
            {
                _ = FreeAsync(server, isLost ? RestAfterLoss : TimeSpan.Zero);
            }
        }
    }

    private async Task<ReplicationOutcome> PlayOnAsync(SiloAddress server, StudyDescription study, ReplicationKey key, CancellationToken cancellation) =>
        Wire.Unpack<ReplicationOutcome>(await GrainOn(server).PlayAsync(packed.GetValue(study, StoredJson.Pack), key.Point, key.Number, cancellation).FirstAsync(cancellation));

    private async Task EnrolAsync(SiloAddress server)
    {
        while (widths[server] == 0 && members.Active.Contains(server))
        {
            var width = server.Equals(here.SiloAddress) ? Task.FromResult(local.Width) : GrainOn(server).WidthAsync();
            await ((Task)width).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            widths[server] = width.IsCompletedSuccessfully ? await width : 0;
            await Task.Delay(widths[server] == 0 ? RestAfterLoss : TimeSpan.Zero, wall);
        }

        for (var thread = 0; thread < widths[server]; thread++)
        {
            free.Writer.TryWrite(server);
        }
    }

    private async Task FreeAsync(SiloAddress server, TimeSpan rest)
    {
        await Task.Delay(rest, wall);
        if (members.Active.Contains(server))
        {
            free.Writer.TryWrite(server);
        }
    }

    /// <summary>The hint holds until the calling method ends.</summary>
    private IReplicatorGrain GrainOn(SiloAddress server)
    {
        RequestContext.Set(IPlacementDirector.PlacementHintKey, server);
        return grains.GetGrain<IReplicatorGrain>(server.ToParsableString());
    }
}
