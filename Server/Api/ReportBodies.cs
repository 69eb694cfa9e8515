using System.Text.RegularExpressions;
using PetNMA.Server.Clock;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

/// <summary>Reads a machine's report, whichever way it came.</summary>
internal static partial class ReportBodies
{
    private static readonly string[] Fields = ["machine", "state", "job", "index", "time", "repair"];

    /// <param name="machine">From outside the body, such as a topic. The body may then leave it out, and may not name another.</param>
    public static ClockCommand.ReceiveReport Read(ReadOnlyMemory<byte> utf8, string? machine = null) => RequestBodies.Read(utf8, body =>
    {
        var state = RequestBodies.Choice<ReportedState>(body["state"]);
        var isOfWork = state is ReportedState.Started or ReportedState.Ended && body.Errors.Count == 0;
        string[] required = ["state", .. machine is null ? ["machine"] : Array.Empty<string>(), .. isOfWork ? ["job"] : Array.Empty<string>()];
        body.RequireFields(required, [.. Fields.Except(required)]);

        var named = Id(body["machine"]);
        body["machine"]?.Report(machine is not null && named is not null && named != machine ? $"is {UserText.Quote(named)}, but the report came from {UserText.Quote(machine)}" : null);
        body["repair"]?.Report(isOfWork || state == ReportedState.Up ? "belongs only to the state \"down\"" : null);
        var report = new MachineReport(machine ?? named ?? "", state.GetValueOrDefault())
        {
            Job = isOfWork ? Id(body["job"]) : null,
            Index = isOfWork ? (int?)body["index"]?.Whole(int.MinValue, int.MaxValue) : null,
            Time = body["time"] is { IsText: false } time ? Rounded(time) : null,
            Repair = body["repair"] is { } repair ? Rounded(repair) : null,
        };
        return new ClockCommand.ReceiveReport(report) { Date = body["time"] is { IsText: true } date ? Date(date) : null };
    });

    private static string? Id(JsonField? field)
    {
        var id = field?.Text();
        field?.Report(id is null ? null : InputValues.CheckId(id));
        return id;
    }

    // A controller's floating point has more decimals than a run keeps.
    private static double? Rounded(JsonField field)
    {
        var units = field.Number();
        field.Report(units is null ? null : InputValues.CheckAmount(units.Value, SimTime.MaxUnits));
        return units is null ? null : Math.Round(units.Value, 3, MidpointRounding.AwayFromZero);
    }

    private static string Date(JsonField field)
    {
        var text = BeyondTicks().Replace(field.Text()!, "");
        field.Report(text.Contains(':') && ShopDates.Parse(text, TimeZoneInfo.Utc) is not null ? null : $"{ShopDates.NoDate(text)}:00Z, nor a number");
        return text;
    }

    [GeneratedRegex(@"(?<=\.[0-9]{7})[0-9]+")]
    private static partial Regex BeyondTicks();
}
