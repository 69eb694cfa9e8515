using Microsoft.JSInterop;

namespace PetNMA.Client.Nets;

/// <summary>Hears from js/net which job or machine was clicked in the drawing. Neither means that the focus was cleared.</summary>
internal sealed class NetClicks(Func<string?, string?, Task> focus)
{
    [JSInvokable]
    public Task FocusAsync(string? job, string? machine) => focus(job, machine);
}
