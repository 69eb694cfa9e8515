using Microsoft.AspNetCore.Components.Web;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using Radzen;

namespace PetNMA.Client.Access;

/// <summary>The pages' way to change a run. It tells the user why a change was refused.</summary>
internal sealed class OperatorActions(IRunOperator runs, NotificationService notifications)
{
    /// <summary>A button that turns into its opposite must ignore this, or a double click would undo itself.</summary>
    public static bool IsSecondClick(MouseEventArgs click) => click.Detail > 1;

    public Task<bool> IsSignedInAsync() => runs.IsSignedInAsync();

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
