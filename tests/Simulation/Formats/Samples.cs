using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Formats;

/// <summary>Small valid files for tests to damage.</summary>
internal static class Samples
{
    public const string Cell = """
        { "format": "petnma-shop/1", "name": "Cell 4", "timeUnit": "h",
          "machines": [ {"id": "Lathe 1", "station": "Turning"}, {"id": "Lathe 2", "station": "Turning"}, {"id": "Fräse"} ],
          "jobs": [ {"id": "A-100", "release": 1, "due": 90, "weight": 2, "operations": [
              {"station": "Turning", "duration": 12.5},
              {"machines": {"Fräse": 20, "Lathe 2": 35}} ]},
            {"id": "B", "operations": [{"station": "Turning", "duration": 0}, {"machines": {"Fräse": 4}}]} ] }
        """;

    public const string Case = $$"""
        { "format": "petnma-case/1", "objective": "twt", "fault": {"machine": "Fräse", "at": 15, "repair": 30},
          "plan": {"operations": [
            {"job": "A-100", "index": 0, "machine": "Lathe 1", "start": 1, "end": 13.5},
            {"job": "A-100", "index": 1, "machine": "Fräse", "start": 13.5, "end": 33.5},
            {"job": "B", "index": 0, "machine": "Lathe 2", "start": 0, "end": 0},
            {"job": "B", "index": 1, "machine": "Fräse", "start": 2, "end": 6} ]},
          "shop": {{Cell}} }
        """;

    public const string Plant = """
        { "start": "2026-03-27T20:00", "timeZone": "Europe/Berlin", "interrupted": "resume", "variation": 0.1,
          "shifts": [{"days": ["mon", "fri"], "from": "06:00", "to": "22:00"}],
          "stops": [{"from": 100, "to": 110}],
          "machines": [
            {"id": "Lathe 1", "station": "Turning", "family": "Steel"},
            {"id": "Lathe 2", "station": "Turning", "failures": {"mtbf": 900, "counts": "busy", "shape": 1.5, "repairMean": 40, "repairDeviation": 15}},
            {"id": "Mill", "stops": [{"from": "2026-03-27T21:00", "to": "2026-03-27T21:15"}]},
            {"id": "Oven", "shifts": [{"days": ["fri"], "from": "22:00", "to": "06:00"}]} ],
          "setups": [
            {"duration": 10}, {"station": "Turning", "from": "Steel", "to": "Brass", "duration": 25},
            {"machine": "Mill", "to": "Brass", "duration": 7}, {"machine": "Oven", "duration": 0} ],
          "transport": [{"duration": 5}, {"to": "Oven", "duration": 8}, {"from": "Turning", "to": "Mill", "duration": 2}],
          "jobs": [
            {"id": "A", "family": "Steel", "release": "2026-03-20", "due": "2026-03-30T08:00", "operations": [
              {"station": "Turning", "duration": 40}, {"machines": {"Mill": 30}}]},
            {"id": "B", "operations": [
              {"station": "Turning", "duration": 30, "family": "Brass"}, {"machines": {"Mill": 5}, "family": "Brass"}, {"machines": {"Oven": 20}}]} ] }
        """;

    public const string PlantCase = $$"""
        { "fault": {"machine": "Mill", "at": 50, "repair": 30},
          "plan": {"operations": [
            {"job": "A", "index": 0, "machine": "Lathe 1", "start": 0, "end": 40},
            {"job": "A", "index": 1, "machine": "Mill", "setupStart": 32, "start": 42, "end": 87, "segments": [{"start": 42, "end": 60}, {"start": 75, "end": 87}]},
            {"job": "B", "index": 0, "machine": "Lathe 2", "start": 10, "end": 40},
            {"job": "B", "index": 1, "machine": "Mill", "start": 94, "end": 99},
            {"job": "B", "index": 2, "machine": "Oven", "start": 120, "end": 140} ]},
          "shop": {{Plant}} }
        """;

    public const string Flexible = "2 3 1.5\n2 1 1 43 2 1 64 3 71\n1 2 2 21 3 35\n";

    public const string JobShop = "2 3\n0 5 1 6 2 7\n2 1 0 2 1 3\n";

    public const string Taillard = "2 3 840612802 398197754 21 18\nTimes\n5 6 7\n1 2 3\nMachines\n1 2 3\n3 1 2\n";

    public const string WithSetups = "2 2 1.5\n1 2 1 4 2 5\n1 1 1 6\n\n9 3\n2 9\n\n9 7\n8 9\n";

    public const string LekinJobs = """
        Shop: Job
        Job: Order 1.a: rush
          RGB: 1;2;3
          Release: 2
          Due: 30
          Weight: 3
          Oper: Mills;12;B
          Oper: Wash;3
        Job: J2
          Oper: Wash;4.5;A

        """;

    public const string LekinMachines = """
        Flexible:
        Workcenter: Mills
          Comment: two of a kind
          Status: B
          Setup: A;B;2 B;A;4
          Machine: Mill 1
            Release: 5
            Status: A
          Machine: Mill 2
        Workcenter: Wash

        """;

    public static ShopReading Read(string text, string name, ReadOptions options) => ShopFiles.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name, options);

    /// <summary>A format of two files gives them one after the other.</summary>
    public static (string Text, IReadOnlyList<string> Notes) Write(ShopDocument document, string format)
    {
        var writer = ShopWriters.All.Single(known => known.Name == format);
        using var stream = new MemoryStream();
        var notes = writer.Write(document, stream);
        writer.Companion?.Write(document, stream);
        return (Encoding.UTF8.GetString(stream.ToArray()), notes);
    }

    public static ShopDocument DocumentOf(string text) => Read(text, "shop", new ReadOptions()).Document;

    public static Shop ReadShop(string text, string name) => ShopFiles.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), name);

    public static ReschedulingCase ReadCase(string text) => CaseJson.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)), "case.json");

    public static RefusalException Refused(string text, string name) => Assert.Throws<RefusalException>(() => ReadShop(text, name));

    /// <summary>Replaces the first occurrence, which must exist.</summary>
    public static string With(this string text, string old, string replacement)
    {
        var at = text.IndexOf(old, StringComparison.Ordinal);
        Assert.True(at >= 0, $"The sample holds no {old}");
        return text[..at] + replacement + text[(at + old.Length)..];
    }

    /// <summary>Jobs apart by "; ", operations by " > ", and alternatives by "|".</summary>
    public static string Routes(this Shop shop) => string.Join("; ", shop.Jobs.Select(job => $"{job.Id}: " + string.Join(" > ", job.Route.Select(
        operation => string.Join('|', operation.Alternatives.Select(choice => $"{shop.Machines[choice.Machine].Id}={choice.Duration}"))))));
}
