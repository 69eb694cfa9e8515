using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>Shows an operator a change before it is made. Nothing is kept: to apply it, send it through <see cref="IRunOperator"/>.</summary>
internal interface IWhatIf
{
    /// <summary>What the run would refuse is refused here too.</summary>
    Task<WhatIfPreview> PreviewAsync(string runId, Proposal proposal, CancellationToken cancellation = default);
}
