using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.SignalR;
using Microsoft.AspNetCore.SignalR.Protocol;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Api;

/// <summary>
/// Sends a frame to one connection, but serialises it only once for all that speak the same protocol. SignalR does that
/// only for a broadcast, which waits for its slowest client.
/// </summary>
internal sealed class FrameSender(ILogger<DefaultHubLifetimeManager<LiveHub>> logger) : DefaultHubLifetimeManager<LiveHub>(logger)
{
    // A message goes when its frame has left the feed.
    private static readonly ConditionalWeakTable<Frame, SerializedHubMessage> Messages = [];

    public static HubConnectionContext ConnectionOf(HubCallerContext caller) => (HubConnectionContext)caller.Items[typeof(FrameSender)]!;

    /// <summary>Waits while the connection's buffer is full. The transport closes a connection that takes nothing for ten seconds.</summary>
    public static ValueTask SendAsync(HubConnectionContext connection, Frame frame, CancellationToken cancellation) =>
        connection.WriteAsync(Messages.GetValue(frame, shared => new SerializedHubMessage(new InvocationMessage("Frame", [shared]))), cancellation);

    public override Task OnConnectedAsync(HubConnectionContext connection)
    {
        connection.Items[typeof(FrameSender)] = connection;
        return base.OnConnectedAsync(connection);
    }
}
