using Microsoft.AspNetCore.Components;
using PetNMA.Client.Interventions;
using PetNMA.Client.Reschedules;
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

    /// <summary>What has happened that the preview knows nothing of, if anything has.</summary>
    internal string? Outdated => Preview is null ? null
        : Misfit ?? (LatestStory(Run) > LatestStory(Preview.Before) ? "The run has been disturbed since, so the effect may differ."
        : WorkOf(Run).SequenceEqual(WorkOf(then!)) ? null
        : "Work has started or ended since, so the effect may differ.");

    /// <summary>The run might take the change, but not as it was shown.</summary>
    private string? Misfit => Preview is null ? null : HasBegunAgain ? "The run has begun again since this preview." : previewed!.Misfit();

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
            var (draft, read) = (previewed is null || Misfit is not null ? Propose() : previewed, Run);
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

    private protected sealed override Task<string> SendAsync(IRunOperator runs) => Misfit is { } misfit
        ? throw new RefusalException(Refusal.Conflict, $"Nothing was applied. {misfit}")
        : (previewed ?? Propose()).SendAsync(runs);

    /// <summary>The misfit of a change that names an instant which the clock has passed.</summary>
    /// <param name="what">Goes before the instant, as in "The stop was to begin".</param>
    private protected Func<string?> Passed(string what, double? instant) =>
        () => instant < Run.Time ? $"{what} at {Instants.WithUnit(instant.Value)}, and it is {Instants.WithUnit(Run.Time)} already." : null;

    private static int LatestStory(RunSnapshot run) => RescheduleWords.Told(run) is [.., var last] ? last.Id : 0;

    private static IEnumerable<(MachineState, string?, int?)> WorkOf(RunSnapshot run) => run.Machines.Select(machine => (machine.State, machine.Job, machine.Index));

    /// <param name="Question">Goes on from "What if".</param>
    /// <param name="SendAsync">Makes the change, and gives the sentence that confirms it.</param>
    private protected sealed record Draft(Proposal Proposal, string Question, Func<IRunOperator, Task<string>> SendAsync)
    {
        /// <summary>Why the change no longer fits the run as it now stands, if it does not.</summary>
        public Func<string?> Misfit { get; init; } = () => null;

        /// <param name="words">Both the question and the confirmation.</param>
        public static Draft Of(Intervention change, string runId, string words) => new(new Proposal.Intervene(change), words, async runs =>
        {
            await runs.InterveneAsync(runId, change);
            return $"{words}.";
        });
    }
}
