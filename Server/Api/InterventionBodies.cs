using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;

namespace PetNMA.Server.Api;

/// <summary>Reads the bodies that change a run's work or plan.</summary>
internal static class InterventionBodies
{
    public static Intervention Order(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        if (body["like"] is not { } like)
        {
            return new Intervention.AddOrder(ShopJson.ReadJob(body));
        }

        body.RequireFields(["id", "like"], ["release", "due", "weight"]);
        var job = new JobDocument
        {
            Id = body["id"]?.Text() ?? "",
            Release = body["release"]?.Number() ?? 0,
            Due = body["due"]?.Number(),
            Weight = body["weight"]?.Number() ?? 1,
            Operations = [],
        };
        return new Intervention.AddOrder(job, like.Text());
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
}
