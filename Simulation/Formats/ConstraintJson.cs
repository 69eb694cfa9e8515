using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Reads the parts of a shop's JSON that constrain its timing. A part that is left out is null.</summary>
internal static class ConstraintJson
{
    public static List<ShiftDocument>? Shifts(JsonField? list) => list?.Items("shifts", ShopLimits.Shifts).Select(shift =>
    {
        shift.RequireFields(["days", "from", "to"], []);
        return new ShiftDocument([.. shift["days"]?.Items("days", 7).Select(day => day.Text() ?? "") ?? []], shift["from"]?.Text() ?? "", shift["to"]?.Text() ?? "");
    }).ToList();

    public static List<StopDocument>? Stops(JsonField? list, Epoch? epoch) => list?.Items("stops", ShopLimits.Stops).Select(stop =>
    {
        stop.RequireFields(["from", "to"], []);
        var (from, to) = (Instant(stop["from"], epoch) ?? 0, Instant(stop["to"], epoch) ?? 0);

        // A date alone is the day's beginning, which cannot end a stop that begins on that day.
        if (to <= from && epoch is not null && stop["to"] is { IsText: true } end
            && DateTime.TryParseExact(end.Text(), "yyyy-MM-dd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day) && day.Year < 3000)
        {
            to = epoch.TimeOf(day.AddDays(1)).Units is var midnight && midnight > from ? midnight : to;
        }

        stop.Report(to < from && stop["to"] is { IsText: true } && epoch is not null ? "ends before it begins" : null);
        return new StopDocument(NotBeforeStart(stop["from"], from), NotBeforeStart(stop["to"], to));
    }).ToList();

    public static List<WorkerDocument>? Workers(JsonField? list, Epoch? epoch) => list?.Items("workers", ShopLimits.Workers).Select(worker =>
    {
        worker.RequireFields(["id"], ["machines", "shifts", "stops", "overtime"]);
        return new WorkerDocument
        {
            Id = worker["id"]?.Text() ?? "",
            Machines = worker["machines"]?.Texts("machines", ShopLimits.Machines),
            Shifts = Shifts(worker["shifts"]),
            Stops = Stops(worker["stops"], epoch),
            Overtime = Stops(worker["overtime"], epoch),
        };
    }).ToList();

    public static List<ToolDocument>? Tools(JsonField? list) => list?.Items("tools", ShopLimits.Tools).Select(tool =>
    {
        tool.RequireFields(["id"], ["count"]);
        return new ToolDocument { Id = tool["id"]?.Text() ?? "", Count = tool["count"]?.Count() };
    }).ToList();

    public static List<SetupDocument>? Setups(JsonField? list) => list?.Items("setup entries", ShopLimits.PairEntries).Select(setup =>
    {
        setup.RequireFields(["duration"], ["machine", "station", "from", "to"]);
        return new SetupDocument
        {
            Machine = setup["machine"]?.Text(),
            Station = setup["station"]?.Text(),
            From = setup["from"]?.Text(),
            To = setup["to"]?.Text(),
            Duration = setup["duration"]?.Number() ?? 0,
        };
    }).ToList();

    public static List<TransportDocument>? Transport(JsonField? list) => list?.Items("transport entries", ShopLimits.PairEntries).Select(trip =>
    {
        trip.RequireFields(["duration"], ["from", "to"]);
        return new TransportDocument { From = trip["from"]?.Text(), To = trip["to"]?.Text(), Duration = trip["duration"]?.Number() ?? 0 };
    }).ToList();

    public static FailuresDocument? Failures(JsonField? failures)
    {
        failures?.RequireFields([], ["mtbf", "counts", "shape", "repairMean", "repairDeviation"]);
        return failures is null ? null : new FailuresDocument
        {
            Mtbf = failures["mtbf"]?.Number(),
            Counts = failures["counts"]?.Text(),
            Shape = failures["shape"]?.Number(),
            RepairMean = failures["repairMean"]?.Number(),
            RepairDeviation = failures["repairDeviation"]?.Number(),
        };
    }

    /// <summary>A job released on a date before the start is there at time 0.</summary>
    public static double Release(JsonField? field, Epoch? epoch) => NotBeforeStart(field, Instant(field, epoch) ?? 0);

    /// <summary>A number in the shop's unit, or a date if the shop has a start.</summary>
    public static double? Instant(JsonField? field, Epoch? epoch)
    {
        if (field is not { IsText: true })
        {
            return field?.Number();
        }

        var text = field.Text()!;
        switch (epoch, ShopDates.Parse(text, epoch?.Zone ?? TimeZoneInfo.Utc))
        {
            case (null, null):
                return field.Number();
            case (null, _):
                field.Report("is a date, which needs the shop's \"start\"");
                return null;
            case (_, null):
                field.Report($"{ShopDates.NoDate(text)}; a number goes without quotes");
                return null;
            case ({ } known, { } date):
                return known.TimeOf(date).Units;
        }
    }

    private static double NotBeforeStart(JsonField? field, double units) => field is { IsText: true } ? Math.Max(0, units) : units;
}
