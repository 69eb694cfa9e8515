using System.Diagnostics;
using System.Threading.RateLimiting;
using PetNMA.Server.Clock;
using PetNMA.Server.Searches;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.WhatIf;

/// <summary>Tries a change on a copy of a run. No time passes in the copy, so it meets none of the draws that lie ahead of the run.</summary>
internal sealed class Previews(RunHost host, GuardedSearch guard) : IDisposable
{
    public const int MostWaiting = 16;

    public static readonly int MostAtOnce = Math.Max(1, Environment.ProcessorCount / 2);

    private readonly ConcurrencyLimiter turns = new(new ConcurrencyLimiterOptions { PermitLimit = MostAtOnce, QueueLimit = MostWaiting });

    public async Task<WhatIfPreview> PreviewAsync(string runId, Proposal proposal, CancellationToken cancellation)
    {
        var run = host.Find(runId);
        using var turn = await turns.AcquireAsync(cancellationToken: cancellation).ConfigureAwait(false);
        return turn.IsAcquired
            ? await Task.Run(async () => await TryAsync(runId, await run.ForkAsync(), proposal, cancellation), cancellation).ConfigureAwait(false)
            : throw new RefusalException(Refusal.Busy, $"{MostWaiting} previews are waiting, which is the limit; try again in a moment.");
    }

    public void Dispose() => turns.Dispose();

    private async Task<WhatIfPreview> TryAsync(string id, Run copy, Proposal proposal, CancellationToken cancellation)
    {
        copy.RequireUnfinished();
        SearchLimit.Require(copy.Setup);
        copy.Take(copy.Now, new RunCommand.SetClock(copy.Clock with { Paused = true }));

        // What a search under way is about to gain is no effect of the change.
        await SearchAsync(copy, cancellation);
        var before = Look();

        // Drawing the repair would give away the time that the run itself is going to draw.
        double? assumed = proposal is Proposal.Break({ Repair: null } open) ? copy.Failures.RepairsOf(copy.MachineNamed(open.Machine)).Mean.Units : null;
        copy.Take(copy.Now, proposal switch
        {
            Proposal.Break(var fault) => new RunCommand.Break(fault with { Repair = fault.Repair ?? assumed }),
            Proposal.Intervene(var intervention) => new RunCommand.Intervene(intervention),
            _ => throw new UnreachableException(),
        });
        await SearchAsync(copy, cancellation);
        return Effects.Between(before, Look()) with { AssumedRepair = assumed };

        RunSnapshot Look() => new RunProjection(id, copy).Take([], TimeSpan.Zero);
    }

    private async Task SearchAsync(Run copy, CancellationToken cancellation)
    {
        if (copy.WantedSearch is { } wanted)
        {
            var result = await guard.SearchAsync(copy.Setup.Policy, copy.PrepareSearch(), copy.Clock.Mode == ClockMode.Real ? guard.Budget : null, cancellation);
            cancellation.ThrowIfCancellationRequested();
            copy.ConcludeSearch(copy.Now, wanted, result);
        }
    }
}
