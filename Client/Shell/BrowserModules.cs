using Microsoft.JSInterop;

namespace PetNMA.Client.Shell;

/// <summary>Calls the ES modules under wwwroot/js. Each is imported once, and lives as long as the page.</summary>
internal sealed class BrowserModules(IJSRuntime browser)
{
    // A call made while the connection is down is never answered, not even after a reconnect.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    private readonly Dictionary<string, IJSObjectReference> imported = [];

    /// <returns>False when the browser did not answer, so the call may or may not have arrived.</returns>
    public async Task<bool> TryCallAsync(string module, string function, params object?[] arguments)
    {
        try
        {
            await (await ImportAsync(module)).InvokeVoidAsync(function, Patience, arguments);
            return true;
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
        {
            return false;
        }
    }

    /// <returns>Null when the browser did not answer.</returns>
    public async Task<string?> TryAskAsync(string module, string function)
    {
        try
        {
            return await (await ImportAsync(module)).InvokeAsync<string?>(function, Patience);
        }
        catch (Exception error) when (error is JSDisconnectedException or OperationCanceledException)
        {
            return null;
        }
    }

    private async Task<IJSObjectReference> ImportAsync(string module) => imported.TryGetValue(module, out var exports)
        ? exports
        : imported[module] = await browser.InvokeAsync<IJSObjectReference>("import", Patience, $"./js/{module}");
}
