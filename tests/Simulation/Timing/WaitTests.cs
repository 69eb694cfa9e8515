using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using PetNMA.Simulation.Tests.Scheduling.Dispatch;

namespace PetNMA.Simulation.Tests.Timing;

public class WaitTests
{
    // The oven stops during the wait, and the last wait holds nothing up.
    private const string Json = """
        {"machines": [{"id": "Oven", "stops": [{"from": 5, "to": 8}]}, {"id": "Press"}], "transport": [{"duration": 2}], "jobs": [
          {"id": "A", "operations": [{"machines": {"Oven": 4}, "wait": 10}, {"machines": {"Press": 3}, "wait": 50}]}]}
        """;

    private static readonly Shop Cooling = Read(Json);

    public static TheoryData<string> PolicyNames => [.. Policies.Names];

    public static TheoryData<string> Writers => [.. ShopWriters.All.Select(writer => writer.Name)];

    [Theory]
    [MemberData(nameof(PolicyNames))]
    public void The_wait_runs_around_the_clock_and_the_trip_follows_it(string policy) => Assert.Equal("Oven@0 Press@16", Trial.Starts(policy, Cooling));

    [Fact]
    public void The_bottleneck_method_begins_with_the_job_that_has_a_long_wait_to_come()
    {
        var shop = Sketch.Shop("A:5 B:2", "A:5 C:1");
        var waiting = shop.Jobs[1] with { Route = shop.Jobs[1].Route.SetItem(0, shop.Jobs[1].Route[0] with { Wait = Sketch.At(20) }) };

        Assert.Equal("A@5 B@10 / A@0 C@25", Trial.Starts("bottleneck", shop.With(shop.Machines, [shop.Jobs[0], waiting])));
    }

    [Fact]
    public void A_workpiece_waits_once_however_often_its_next_operation_is_lost_and_the_chain_names_the_wait()
    {
        var rig = new Rig(Cooling, "Oven@0 Press@16");

        rig.Break("Press", at: 17, repair: 1);
        rig.Finish();

        Assert.Equal(("Oven@0 Press@18", 21), (rig.Starts, rig.Run.Totals.Makespan));
        Assert.Contains(new ChainShare(LinkKind.Rest, 10), ChainTracer.Trace(rig.Run, "A").Shares);
    }

    [Theory]
    [MemberData(nameof(Writers))]
    public void A_converter_keeps_the_wait_or_says_that_it_is_lost(string format)
    {
        using var stream = new MemoryStream();

        var notes = ShopWriters.All.Single(writer => writer.Name == format).Write(Cooling.Document! with { Transport = null }, stream);

        var kept = format switch { "json" => "\"wait\": 10", "pnml" => "<delay>10</delay>", _ => null };
        Assert.Equal(kept is null, notes.Any(note => note.Contains("the waits after operations", StringComparison.Ordinal)));
        Assert.Contains(kept ?? "", Encoding.UTF8.GetString(stream.ToArray()), StringComparison.Ordinal);
    }

    [Fact]
    public void A_negative_wait_and_a_plan_that_cuts_one_short_are_refused()
    {
        var upset = $$"""
            {"shop": {{Json}}, "fault": {"machine": "Oven", "at": 1, "repair": 1}, "plan": {"operations": [
              {"job": "A", "index": 0, "machine": "Oven", "start": 0, "end": 4}, {"job": "A", "index": 1, "machine": "Press", "start": 9, "end": 12}]} }
            """;

        Assert.Contains("wait", Assert.Throws<RefusalException>(() => Read(Json.Replace("50", "-1", StringComparison.Ordinal))).Message,
            StringComparison.Ordinal);
        Assert.Contains(
            "starts at 9, before the wait before it ends at 14",
            Assert.Throws<RefusalException>(() => CaseJson.Read(new MemoryStream(Encoding.UTF8.GetBytes(upset)), "case.json")).Message,
            StringComparison.Ordinal);
    }

    private static Shop Read(string json) => ShopFiles.Read(new MemoryStream(Encoding.UTF8.GetBytes(json)), "shop.json");
}
