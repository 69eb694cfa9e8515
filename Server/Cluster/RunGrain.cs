using System.Runtime.CompilerServices;
using Orleans;
using Orleans.Concurrency;
using Orleans.Placement;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Cluster;

/// <summary>
/// Holds a run's loop on the server where Orleans has placed it. It claims the run in the journal before it reads it, which
/// fences out any former owner. The loop has its own queue, so calls may overlap.
/// </summary>
[GrainType("run")]
[KeepAlive]
[Reentrant]
[ActivationCountBasedPlacement]
internal sealed class RunGrain(RunLoops loops, RunStore store, TimeProvider wall) : Grain, IRunGrain
{
    // A frame is packed once for all the servers that follow it.
    private static readonly ConditionalWeakTable<Frame, byte[]> Packed = [];

    private static readonly TimeSpan TimeAside = TimeSpan.FromSeconds(30);

    private readonly long activatedAt = wall.GetTimestamp();
    private Task? claim;

    private string LoopId => this.GetPrimaryKeyString();

    public Task<byte[]> SummariseAsync(string id) => AnswerAsync(id, run => run.SummariseAsync());

    public Task<byte[]> ReadAsync(string id) => AnswerAsync(id, run => run.ReadAsync());

    public Task<byte[]> ExecuteAsync(string id, byte[] command) => AnswerAsync(id, run => run.ExecuteAsync(Wire.Unpack<RunCommand>(command)));

    public Task<byte[]> FlushAsync(string id) => AnswerAsync(id, async run => run is DamagedRun || await run.ReadAsync() is not null);

    public Task<byte[]> DescribeNetAsync(string id) => AnswerAsync(id, run => run.DescribeNetAsync());

    public Task<byte[]> SaveAsync(string id) => AnswerAsync(id, async run => (await run.ForkAsync()).Save());

    public Task<byte[]> DeleteAsync(string id) => AnswerAsync(id, async _ =>
    {
        await Task.Run(() => loops.DeleteAsync(id));
        DeactivateOnIdle();
        return true;
    });

    public async IAsyncEnumerable<byte[]> WatchAsync(string id, [EnumeratorCancellation] CancellationToken cancellation)
    {
        if (loops.Find(id) is LoopedRun run)
        {
            await foreach (var item in run.WatchAsync(Pace.EveryFrame, cancellation))
            {
                yield return Packed.GetValue(item.Frame, Wire.Pack);
            }
        }
    }

    public override async Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken)
    {
        await (claim ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing | ConfigureAwaitOptions.ContinueOnCapturedContext);
        await loops.StopAsync(LoopId);
    }

    private async Task<byte[]> AnswerAsync<T>(string id, Func<IRun, Task<T>> ask)
    {
        IRun? run = null;
        try
        {
            var loopId = LoopId;
            await (claim ??= Task.Run(async () => loops.Resume(await store.ClaimAsync(loopId), mayRefuse: true)));
            run = loops.Find(id) ?? throw RunHost.Unknown(id);

            // A run that met an error is read from the store again, as a lone server does at its next start.
            var isToRetry = run is DamagedRun { MayRecover: true } && wall.GetElapsedTime(activatedAt) >= TimeAside;
            return isToRetry || run is LoopedRun { HasEnded: true } ? Leave() : Wire.Answer(await ask(run));
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.NotFound && run is LoopedRun { HasEnded: true })
        {
            return Leave();
        }
        catch (RefusalException refusal)
        {
            return Wire.Refuse(refusal);
        }
        finally
        {
            if (claim!.IsFaulted)
            {
                DeactivateOnIdle();
            }
        }
    }

    // A loop that was fenced out must not claim its run back. Orleans decides where the next call goes.
    private byte[] Leave()
    {
        DeactivateOnIdle();
        return Wire.Moved;
    }
}
