using Microsoft.AspNetCore.Components;
using PetNMA.Client.Interventions;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.WhatIf;

/// <summary>A dialog whose change can be seen before it is made. What is then applied is the very change that was shown.</summary>
public abstract class PreviewDialog : RunDialog
{
    private Draft? previewed;

    // The live run just before it was copied.
    private RunSnapshot? then;

    internal WhatIfPreview? Preview { get; private set; }

    internal bool IsPreviewing { get; private set; }

    internal string? Question => previewed?.Question;

    /// <summary>The run has had a disturbance that the preview knows nothing of.</summary>
    internal bool IsOutdated => Preview is not null && (HasBegunAgain || LatestStory(Run) > LatestStory(Preview.Before));

    private bool HasBegunAgain => Run.Time < then!.Time || Run.Events.Any(entry => entry.Kind == EventKind.Created && entry.Sequence > then.Sequence);

    [Inject]
    private IWhatIf WhatIf { get; set; } = null!;

    /// <summary>Asked again while a preview is shown, it tries the same change on the run as it now stands.</summary>
    internal async Task PreviewAsync()
    {
        if (IsPreviewing || !MaySend())
        {
            StateHasChanged();
            return;
        }

        (IsPreviewing, Refusals) = (true, []);
        StateHasChanged();
        try
        {
            await ReadAsync();
            var (draft, read) = (previewed is null || HasBegunAgain ? Propose() : previewed, Run);
            (Preview, previewed, then) = (await WhatIf.PreviewAsync(RunId, draft.Proposal), draft, read);
        }
        catch (RefusalException refusal)
        {
            Refusals = refusal.Problems;
        }

        IsPreviewing = false;
        StateHasChanged();
    }

    internal void BackToFields()
    {
        (Preview, previewed, Refusals) = (null, null, []);
        StateHasChanged();
    }

    /// <summary>The change that the fields describe, counted from the run's present time.</summary>
    private protected abstract Draft Propose();

    private protected sealed override Task<string> SendAsync(IRunOperator runs)
    {
        // The run would take both of these, but not as they were shown.
        var misfit = Preview is null ? null
            : HasBegunAgain ? "The run has begun again since this preview. Go back, and try the change anew."
            : previewed!.Proposal is Proposal.Intervene(Intervention.AddStop { From: { } from }) && from < Run.Time
                ? $"The stop was to begin at {Instants.WithUnit(from)}, and it is {Instants.WithUnit(Run.Time)} already. Go back, and set it anew."
            : null;
        return misfit is null ? (previewed ?? Propose()).SendAsync(runs) : throw new RefusalException(Refusal.Conflict, misfit);
    }

    private static int LatestStory(RunSnapshot run) => run.Reschedules is [.., var last] ? last.Id : 0;

    /// <param name="Question">Goes on from "What if".</param>
    /// <param name="SendAsync">Makes the change, and gives the sentence that confirms it.</param>
    private protected sealed record Draft(Proposal Proposal, string Question, Func<IRunOperator, Task<string>> SendAsync);
}
