using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using PetNMA.Server.Clock;
using PetNMA.Server.Replay;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

/// <summary>The run that a request names: now, or as it was at a time or just after an event.</summary>
internal sealed record AskedInstant(
    [FromRoute(Name = "id")] string Id,
    [FromQuery(Name = "time")] string? Time,
    [FromQuery(Name = "sequence")] string? Sequence,
    [FromQuery(Name = "lap")] string? Lap,
    RunHost Host,
    Replays Replays,
    CancellationToken Cancellation)
{
    public async Task<RunSnapshot> ReadAsync() => Past() is { } past ? (await past).Snapshot : await Host.Find(Id).ReadAsync();

    public async Task<NetDescription> DescribeNetAsync() => await (Past() is { } past ? (await past).DescribeNetAsync() : Host.Find(Id).DescribeNetAsync());

    private static double TimeOf(string text) =>
        double.TryParse(text, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var time) && double.IsFinite(time)
            ? time
            : throw InputErrors.Only("time", $"{UserText.Quote(text)} is not a number from 0, such as 12.5");

    private Task<PastInstant>? Past() => (Time, Sequence) switch
    {
        (null, _) when Lap is not null => throw InputErrors.Only("lap", "needs a time beside it"),
        (null, null) => null,
        (_, null) => Replays.Open(Id, Lap)(TimeOf(Time), Cancellation),
        (null, _) => Replays.AfterAsync(Id, RunRoutes.Whole("sequence", Sequence, 1, long.MaxValue)!.Value, Cancellation),
        _ => throw InputErrors.Only("time", "cannot be given with a sequence; send one of them"),
    };
}
