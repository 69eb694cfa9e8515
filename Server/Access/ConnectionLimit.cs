using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using System.Security.Claims;
using Microsoft.AspNetCore.SignalR;

namespace PetNMA.Server.Access;

/// <summary>Marks the hub that programs connect to, as against that of the pages' circuits.</summary>
internal interface IPublicHub;

/// <summary>Counts the connections of the hub, and those of circuits. Operators have a tenth more, so that viewers cannot crowd them out.</summary>
internal sealed class ConnectionLimit(AccessSettings settings, KeyRing keys) : IHubFilter
{
    private readonly ConcurrentDictionary<Type, StrongBox<int>> open = [];

    /// <summary>Why one more connection would be refused, if it would.</summary>
    public string? Objection(Type hub, ClaimsPrincipal user) => Objection(hub, user, Volatile.Read(ref CountOf(hub)) + 1);

    public int Count(Func<Type, bool> isHub) => open.Where(hub => isHub(hub.Key)).Sum(hub => Volatile.Read(ref hub.Value.Value));

    // Many requests may have been told at once that there is room for one.
    public async Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        var hub = context.Hub.GetType();
        try
        {
            await (Objection(hub, context.Context.User, Interlocked.Increment(ref CountOf(hub))) is { } objection ? throw new HubException(objection) : next(context));
        }
        catch
        {
            // SignalR reports no end of a connection whose start failed.
            Interlocked.Decrement(ref CountOf(hub));
            throw;
        }
    }

    public Task OnDisconnectedAsync(HubLifetimeContext context, Exception? exception, Func<HubLifetimeContext, Exception?, Task> next)
    {
        Interlocked.Decrement(ref CountOf(context.Hub.GetType()));
        return next(context, exception);
    }

    private ref int CountOf(Type hub) => ref open.GetOrAdd(hub, _ => new StrongBox<int>()).Value;

    private string? Objection(Type hub, ClaimsPrincipal? user, int count)
    {
        var (most, what) = hub.IsAssignableTo(typeof(IPublicHub)) ? (settings.HubConnections, "hub connections") : (settings.Circuits, "open pages");
        return count > most + (keys.MayOperate(user) ? (most + 9) / 10 : 0) ? $"The server has {most} {what}, which is the limit; try again later." : null;
    }
}
