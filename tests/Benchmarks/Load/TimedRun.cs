using System.Diagnostics;
using System.Text.Json;

namespace PetNMA.Benchmarks.Load;

/// <summary>A real-time run of a shop in minutes, with one viewer that knows when each event was due.</summary>
internal sealed class TimedRun(HubViewer viewer, double speed, long startedAt)
{
    /// <summary>Starts a run that is paused at time zero. Its clock starts a little after the request is sent, so lateness is overstated by that.</summary>
    public static async Task<TimedRun> StartAsync(ServerProcess server, string run, double speed)
    {
        var viewer = await HubViewer.WatchAsync(server, run, keepsMessages: true);
        await server.SetClockAsync(run, new { speed });
        var timed = new TimedRun(viewer, speed, Stopwatch.GetTimestamp());
        await server.SetClockAsync(run, new { paused = false });
        return timed;
    }

    /// <summary>Ends the watching, and says how late the events were.</summary>
    public static string Report(IEnumerable<TimedRun> runs)
    {
        var events = runs.SelectMany(run => run.Stop()).ToList();
        return $"{events.Count} events. Fired late by: {events.ConvertAll(late => late.Fired).Spread()}. At a viewer: {events.ConvertAll(late => late.Seen).Spread()}";
    }

    /// <summary>A frame's time is the clock's reading in the turn that sent it, and its events fired then or earlier.</summary>
    private List<(double Fired, double Seen)> Stop()
    {
        viewer.Dispose();
        return
        [
            .. from arrival in viewer.Arrivals
               let frame = JsonSerializer.Deserialize<JsonElement>(arrival.Message).GetProperty("arguments")[0]
               where frame.TryGetProperty("events", out _)
               from happening in frame.GetProperty("events").EnumerateArray()
               let due = MillisecondsTo(happening)
               where due > 0
               select (MillisecondsTo(frame) - due, Stopwatch.GetElapsedTime(startedAt, arrival.Timestamp).TotalMilliseconds - due),
        ];
    }

    private double MillisecondsTo(JsonElement timed) => timed.GetProperty("time").GetDouble() * TimeSpan.MillisecondsPerMinute / speed;
}
