using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.Access;
using Radzen;

namespace PetNMA.Client.Interventions;

internal static class RunDialogs
{
    /// <param name="title">Never a user's text: Radzen may render it as markup.</param>
    public static Task AskAsync<TDialog>(this DialogService dialogs, MouseEventArgs click, string title, string runId, params (string Name, object? Value)[] more)
        where TDialog : RunDialog => OperatorActions.IsSecondClick(click)
        ? Task.CompletedTask
        : dialogs.OpenAsync<TDialog>(
            title,
            more.Append((Name: nameof(RunDialog.RunId), Value: runId)).ToDictionary(parameter => parameter.Name, parameter => parameter.Value),
            new() { Width = "min(26rem, 94vw)", CssClass = "small-dialog", AutoFocusFirstElement = false });
}
