using PetNMA.Server.Access;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.WhatIf;

/// <summary>A preview changes nothing, but it costs a search, so it is an operator's.</summary>
internal sealed class CircuitPreviews(Previews previews, CircuitAccess access) : IWhatIf
{
    public async Task<WhatIfPreview> PreviewAsync(string runId, Proposal proposal, CancellationToken cancellation = default)
    {
        await access.RequireOperatorAsync();
        return await previews.PreviewAsync(runId, proposal, cancellation);
    }
}
