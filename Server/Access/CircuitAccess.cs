using System.Runtime.CompilerServices;
using System.Security.Claims;
using Microsoft.AspNetCore.Components.Authorization;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>
/// The rights of one circuit. Whatever serves a dashboard interface is scoped, takes this, and asks it at the start of
/// every call, since a circuit may outlive its key.
/// </summary>
internal sealed class CircuitAccess(AuthenticationStateProvider circuit, KeyRing keys, CommandRate rate)
{
    public async Task<bool> IsOperatorAsync() => keys.MayOperate(await UserAsync());

    /// <summary>Also counts one command.</summary>
    /// <returns>The operator's name, for the journal.</returns>
    public async Task<string> RequireOperatorAsync()
    {
        if (keys.HolderOf(await UserAsync()) is not { IsOperator: true } holder)
        {
            throw new RefusalException(Refusal.NotSignedIn, "Sign in with an operator key to make changes.");
        }

        rate.Count(holder.Name);
        return holder.Name;
    }

    public async Task RequireViewerAsync()
    {
        if (!keys.IsViewingOpen && !keys.MayView(await UserAsync()))
        {
            throw new RefusalException(Refusal.NotSignedIn, "This browser has no key that is in force. Open a link with a new one, or sign in.");
        }
    }

    /// <summary>Passes a stream on for as long as the circuit may watch.</summary>
    public async IAsyncEnumerable<T> WhileViewerAsync<T>(Func<IAsyncEnumerable<T>> open, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        await RequireViewerAsync();
        await foreach (var item in open().WithCancellation(cancellation))
        {
            await RequireViewerAsync();
            yield return item;
        }
    }

    private async Task<ClaimsPrincipal> UserAsync() => (await circuit.GetAuthenticationStateAsync()).User;
}
