using System.Collections.Concurrent;
using System.Reflection;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using PetNMA.Shared;

namespace PetNMA.Server.Access;

/// <summary>A hub method is an operator's command unless it is marked for viewers. A connection that may no longer watch is closed.</summary>
internal sealed class HubGuard : IHubFilter
{
    private readonly ConcurrentDictionary<string, HubCallerContext> connections = [];
    private readonly KeyRing keys;
    private readonly CommandRate rate;

    public HubGuard(KeyRing keys, CommandRate rate)
    {
        (this.keys, this.rate) = (keys, rate);
        keys.Changed += () => connections.Values.ToList().ForEach(CloseUnlessViewer);
    }

    public ValueTask<object?> InvokeMethodAsync(HubInvocationContext invocationContext, Func<HubInvocationContext, ValueTask<object?>> next)
    {
        if (invocationContext.HubMethod.GetCustomAttribute<AuthorizeAttribute>()?.Policy != AccessSetup.Viewer)
        {
            try
            {
                rate.Count(keys.HolderOf(invocationContext.Context.User) is { IsOperator: true } holder
                    ? holder.Name
                    : throw new HubException($"Failed to invoke '{invocationContext.HubMethodName}' because user is unauthorized"));
            }
            catch (RefusalException refusal)
            {
                throw new HubException(refusal.Message);
            }
        }

        return next(invocationContext);
    }

    public Task OnConnectedAsync(HubLifetimeContext context, Func<HubLifetimeContext, Task> next)
    {
        connections[context.Context.ConnectionId] = context.Context;

        // The key may have gone between the request and the handshake.
        CloseUnlessViewer(context.Context);
        return next(context);
    }

    public Task OnDisconnectedAsync(HubLifetimeContext context, Exception? exception, Func<HubLifetimeContext, Exception?, Task> next)
    {
        connections.TryRemove(context.Context.ConnectionId, out _);
        return next(context, exception);
    }

    private void CloseUnlessViewer(HubCallerContext connection)
    {
        if (!keys.MayView(connection.User))
        {
            connection.Abort();
        }
    }
}
