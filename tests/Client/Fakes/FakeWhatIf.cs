using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Fakes;

/// <summary>Every change makes job A of the sample late, and releases every pin.</summary>
internal sealed class FakeWhatIf(FakeViewer viewer) : IWhatIf
{
    public List<Proposal> Asked { get; } = [];

    public async Task<WhatIfPreview> PreviewAsync(string runId, Proposal proposal, CancellationToken cancellation = default)
    {
        var run = await viewer.GetAsync(runId, cancellation);
        Asked.Add(proposal);
        return new WhatIfPreview
        {
            AssumedRepair = proposal is Proposal.Break({ Repair: null }) ? 14 : null,
            Cost = new(12.5, 5, 12.5),
            Waiting = new(60, 20, 60),
            Moved = 1,
            Outcome = RescheduleOutcome.Adopted,
            Late = [new("A", Due: 40, OldEnd: 32.5, NewEnd: 45)],
            Released = run.Pins,
            Before = run,
            After = run with { Plan = run.Plan with { Makespan = 45, TotalWeightedTardiness = 5, Objective = 45 } },
        };
    }
}
