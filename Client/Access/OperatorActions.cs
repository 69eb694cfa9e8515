using Microsoft.AspNetCore.Components.Web;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using Radzen;

namespace PetNMA.Client.Access;

/// <summary>The pages' way to change a run. It tells the user that a change was made, or why not.</summary>
internal sealed class OperatorActions(IRunOperator runs, NotificationService notifications)
{
    /// <summary>Says in words what an action of this user did.</summary>
    public event Action<string>? Taken;

    /// <summary>Every button must ignore this, or a double click would act twice, or undo itself.</summary>
    public static bool IsSecondClick(MouseEventArgs click) => click.Detail > 1;

    public Task<bool> IsSignedInAsync() => runs.IsSignedInAsync();

    /// <summary>Makes a change whose result is the sentence that confirms it.</summary>
    public Task<bool> ConfirmAsync(string refusedTitle, Func<IRunOperator, Task<string>> change) =>
        TryAsync(refusedTitle, async runs =>
        {
            var words = await change(runs);
            Taken?.Invoke(words);
        });

    public Task<bool> ConfirmAsync(string takenWords, string refusedTitle, Func<IRunOperator, Task> change) =>
        ConfirmAsync(refusedTitle, async runs =>
        {
            await change(runs);
            return takenWords;
        });

    /// <summary>For a form that shows a refusal in place.</summary>
    /// <returns>Nothing if the change was made.</returns>
    public async Task<IReadOnlyList<string>> RefusalsOfAsync(Func<IRunOperator, Task<string>> change)
    {
        try
        {
            var words = await change(runs);
            Taken?.Invoke(words);
            return [];
        }
        catch (RefusalException refusal)
        {
            return refusal.Problems;
        }
    }

    /// <param name="refusedTitle">Stands above the reason, such as "The clock was not changed".</param>
    /// <returns>Whether the change was made.</returns>
    public async Task<bool> TryAsync(string refusedTitle, Func<IRunOperator, Task> change)
    {
        try
        {
            await change(runs);
            return true;
        }
        catch (RefusalException refusal)
        {
            // Given as content, so that the users' ids in them can only be text.
            notifications.Notify(new NotificationMessage
            {
                Severity = NotificationSeverity.Error,
                SummaryContent = _ => builder => builder.AddContent(0, refusedTitle),
                DetailContent = _ => builder => builder.AddContent(0, refusal.Message),
                Duration = 8000,
            });
            return false;
        }
    }
}
