using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

/// <summary>Reads the bodies that change a run's work or plan.</summary>
internal static class InterventionBodies
{
    public static Intervention Order(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        RefuseDate(body["release"]);
        RefuseDate(body["due"]);
        if (body["like"] is not { } like)
        {
            return new Intervention.AddOrder(ShopJson.ReadJob(body));
        }

        body.RequireFields(["id", "like"], ["release", "due", "weight"]);
        return new Intervention.AddOrder(ShopJson.ReadTerms(body), like.Text());
    });

    public static Intervention OrderChange(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["job"], ["due", "weight"]);
        return new Intervention.ChangeOrder(body["job"]?.Text() ?? "", body["due"]?.Number(), body["weight"]?.Number());
    });

    public static Intervention Progress(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["job", "index", "remaining"], []);
        return new Intervention.ReportProgress(body["job"]?.Text() ?? "", (int?)body["index"]?.Whole(int.MinValue, int.MaxValue) ?? 0, body["remaining"]?.Number() ?? 0);
    });

    public static Intervention Stop(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["duration"], ["machine", "from"]);
        return new Intervention.AddStop(body["machine"]?.Text(), body["from"]?.Number(), body["duration"]?.Number() ?? 0);
    });

    public static Intervention StopChange(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["from", "duration"], ["machine", "until"]);
        return new Intervention.ChangeStop(body["machine"]?.Text(), body["from"]?.Number() ?? 0, body["until"]?.Number(), body["duration"]?.Number() ?? 0);
    });

    public static Intervention Absence(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["worker"], ["from", "duration"]);
        return new Intervention.AddAbsence(body["worker"]?.Text() ?? "", body["from"]?.Number(), body["duration"]?.Number());
    });

    public static Intervention Return(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["worker"], []);
        return new Intervention.EndAbsence(body["worker"]?.Text() ?? "");
    });

    public static Intervention RepairCorrection(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(["machine"], ["remaining", "untilRepaired"]);
        return new Intervention.CorrectRepair(body["machine"]?.Text() ?? "", body["remaining"]?.Number(), body["untilRepaired"]?.Flag() ?? false);
    });

    public static Intervention Pin(ReadOnlyMemory<byte> utf8) => RequestBodies.Read<Intervention>(utf8, body =>
    {
        if (body["next"] is { } next)
        {
            body.RequireFields(["next"], []);
            return new Intervention.KeepNext(next.Number() ?? 0);
        }

        body.RequireFields(["job", "index"], ["machine", "next"]);
        return new Intervention.PinOperation(body["job"]?.Text() ?? "", (int?)body["index"]?.Whole(int.MinValue, int.MaxValue) ?? 0, body["machine"]?.Text());
    });

    // The shop's reader would ask for a "start", which would not help here.
    private static void RefuseDate(JsonField? field)
    {
        if (field is { IsText: true } && ShopDates.Parse(field.Text()!, TimeZoneInfo.Utc) is not null)
        {
            throw InputErrors.Only(field.Place, "is a date, but an order needs a number on the run's clock");
        }
    }
}
