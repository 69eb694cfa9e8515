using System.Runtime.InteropServices;
using System.Text.Json;
using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.SignalR;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Api;

/// <summary>The feed and the operator's commands, for programs. Bodies are read as strictly as on the HTTP routes.</summary>
internal sealed class LiveHub(RunHost host) : Hub, IPublicHub
{
    public const string Path = "/hubs/live";

    /// <summary>A connection watches one run at a time, since frames do not name their run.</summary>
    [Authorize(AccessSetup.Viewer)]
    public Task Watch(string runId) => Guarded(async () =>
    {
        var run = host.Find(runId ?? "");
        await StopWatchingAsync();
        var (client, stop) = (FrameSender.ConnectionOf(Context), new CancellationTokenSource());
        Context.Items[typeof(Watching)] = new Watching(SendFramesAsync(run, client, stop.Token), stop);
        return true;
    });

    [Authorize(AccessSetup.Operator)]
    public Task<Fault> TriggerFault(string runId, JsonElement body) =>
        Guarded(async () => (await ExecuteAsync(runId, new RunCommand.Break(RequestBodies.Fault(Utf8(body))))).Fault!);

    [Authorize(AccessSetup.Operator)]
    public Task Repair(string runId, JsonElement body) =>
        Guarded(() => ExecuteAsync(runId, new RunCommand.Repair(RequestBodies.Repair(Utf8(body)).Machine)));

    [Authorize(AccessSetup.Operator)]
    public Task<ClockSettings> SetClock(string runId, JsonElement body) =>
        Guarded(async () => (await ExecuteAsync(runId, new ClockCommand.ChangeClock(RequestBodies.Clock(Utf8(body))))).Snapshot.Clock);

    public override Task OnDisconnectedAsync(Exception? exception) => StopWatchingAsync();

    // Each connection awaits only its own sends, so one that has stopped reading holds up nobody else.
    private static async Task SendFramesAsync(IRun run, HubConnectionContext client, CancellationToken stop)
    {
        await foreach (var item in run.WatchAsync(Pace.EveryFrame, stop))
        {
            await FrameSender.SendAsync(client, item.Frame, stop);
        }
    }

    private static byte[] Utf8(JsonElement body) => JsonMarshal.GetRawUtf8Value(body).ToArray();

    private static async Task<T> Guarded<T>(Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (RefusalException refusal)
        {
            throw new HubException(refusal.Message);
        }
    }

    private Task<Receipt> ExecuteAsync(string runId, RunCommand command) => host.Find(runId ?? "").ExecuteAsync(command with { By = Context.User!.OperatorName() });

    private async Task StopWatchingAsync()
    {
        if (Context.Items.Remove(typeof(Watching), out var item) && item is Watching(var sending, var stop))
        {
            await stop.CancelAsync();
            await sending.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            stop.Dispose();
        }
    }

    private sealed record Watching(Task Sending, CancellationTokenSource Stop);
}
