using System.Text;
using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Shops;

public class ResourceInputTests
{
    private const string Sound = """
        {'start': '2026-03-02T06:00', 'shifts': [{'days': ['mon'], 'from': '06:00', 'to': '14:00'}],
         'machines': [{'id': 'Mill'}, {'id': 'Oven', 'batch': 10}],
         'workers': [{'id': 'Ann', 'machines': ['Mill']}], 'tools': [{'id': 'Vice'}],
         'jobs': [{'id': 'A', 'quantity': 5, 'operations': [{'machines': {'Mill': 1}}, {'machines': {'Oven': 2}}]},
                  {'id': 'B', 'operations': [{'machines': {'Mill': 3}}, {'machines': {'Oven': 4}, 'needs': ['A']}]}]}
        """;

    private const string SoundPlan = """
        {'operations': [{'job': 'A', 'index': 0, 'machine': 'Mill', 'start': 0, 'end': 1, 'crew': [{'worker': 'Ann', 'start': 0, 'end': 1}]},
          {'job': 'A', 'index': 1, 'machine': 'Oven', 'start': 1, 'end': 3}, {'job': 'B', 'index': 1, 'machine': 'Oven', 'start': 4, 'end': 8},
          {'job': 'B', 'index': 0, 'machine': 'Mill', 'start': 1, 'end': 4, 'crew': [{'worker': 'Ann', 'start': 1, 'end': 4}]}]}
        """;

    [Theory]
    [InlineData("{'Mill': 1}", "{'Mill': 1}, 'needs': ['B']", "jobs[1].operations[1].needs", "in a cycle: 'B' needs 'A' needs 'B'")]
    [InlineData("['A']", "['Ax']", "jobs[1].operations[1].needs[0]", "unknown job 'Ax'")]
    [InlineData("{'Mill': 1}", "{'Mill': 1}, 'after': [1]", "jobs[0].operations[0].after[0]", "1 is not the index of an earlier operation")]
    [InlineData("'machines': ['Mill']", "'machines': ['Mil']", "workers[0].machines[0]", "did you mean 'Mill'?")]
    [InlineData("['Mill']}", "['Mill'], 'shifts': [{'days': ['mon'], 'from': '14:00', 'to': '22:00'}]}", "machines[0]", "meet those of no worker")]
    [InlineData("'batch': 10", "'attended': 'setup'", "machines[1].attended", "no worker can run it")]
    [InlineData("'batch': 10", "'batch': 10, 'attended': 'always'", "machines[1].attended", "takes no workers")]
    [InlineData("{'Oven': 2}", "{'Oven': 2}, 'size': 11", "jobs[0].operations[1].size", "a size of 11 is above the load of 'Oven', which is 10")]
    [InlineData("{'Oven': 2}", "{'Oven': 2}, 'setup': 1", "jobs[0].operations[1]", "has no setups")]
    [InlineData("{'Mill': 1}", "{'Mill': 1}, 'tools': {'Vice': 2}", "jobs[0].operations[0].tools.Vice", "takes 2 of 'Vice', but the shop has 1")]
    [InlineData("{'machines': {'Mill'", "{'runningOn': 'Mill', 'machines': {'Mill'", "jobs[1].operations[0].runningOn", "job 'A' is running on 'Mill' too")]
    [InlineData("{'Oven': 2}", "{'Oven': 2}, 'finished': true", "jobs[0].operations[1].finished", "index 0 comes before this one, and is not finished")]
    [InlineData("{'Mill': 1}", "{'Mill': 1}, 'piecesDone': 6", "jobs[0].operations[0].piecesDone", "6 is not from 0 to 5")]
    [InlineData("{'Mill': 1}", "{'Mill': {'perPiece': 1e9}}", "jobs[0].operations[0].machines.Mill", "5 pieces take longer than the limit")]
    [InlineData("{'Mill': 1}", "{'Mill': {'workers': {'Bob': 1}}}", "jobs[0].operations[0].machines.Mill.workers", "unknown worker 'Bob'")]
    [InlineData("'tools'", "'holidays': ['3.4.2026'], 'tools'", "holidays[0]", "is not a date")]
    public void A_bad_shop_gets_the_place_and_the_cause(string sound, string bad, string place, string cause)
    {
        var problem = Assert.Single(Assert.Throws<RefusalException>(() => Read(Sound.Replace(sound, bad, StringComparison.Ordinal))).Problems);

        Assert.Contains($", {place}", problem, StringComparison.Ordinal);
        Assert.Contains(cause.Replace('\'', '"'), problem, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(", 'crew': [{'worker': 'Ann', 'start': 0, 'end': 1}]", "", "does not run for its time from 0 to 1")]
    [InlineData("'Ann', 'start': 1", "'Ann', 'start': 0.5", "at another machine at that time")]
    [InlineData("'Ann', 'start': 1, 'end': 4}", "'Ann', 'start': 1, 'end': 2}, {'worker': 'Ann', 'start': 3, 'end': 4}", "leaves it before their hours end")]
    [InlineData("'start': 4, 'end': 8", "'start': 4, 'end': 9", "so it ends at 8, not at 9")]
    public void A_bad_plan_gets_the_cause(string sound, string bad, string cause)
    {
        using var input = new JsonInput(Bytes(SoundPlan.Replace(sound, bad, StringComparison.Ordinal)), "plan");

        Assert.Contains(cause, Assert.Throws<RefusalException>(() => new PlanJson(Read(Sound)).Read(input.Root)).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_shop_works_uses_every_feature() =>
        Assert.Equal(Enum.GetValues<ShopFeatures>().Aggregate((all, feature) => all | feature), BuiltInShops.Load("works").Features);

    [Fact]
    public void A_job_keeps_its_modes_and_its_indices_through_its_document_and_the_wire()
    {
        var shop = BuiltInShops.Load("works");
        var jobs = JsonSerializer.Serialize(shop.Jobs.Select(job => JobDocuments.Of(job, shop)), WireJson.Options);

        var again = ShopValidator.Validate(shop.Document! with { Jobs = JsonSerializer.Deserialize<List<JobDocument>>(jobs, WireJson.Options)! });

        Assert.Equal(JsonSerializer.Serialize(shop.Jobs), JsonSerializer.Serialize(again.Jobs));
        Assert.Equal((1, null, 0), (again.IndexOf(0), again.FindOperation(0, 0), again.FindOperation(0, 1)));
    }

    [Fact]
    public void A_routing_sheet_has_the_time_of_the_pieces_left_and_names_all_that_it_loses()
    {
        using var sheet = new MemoryStream();

        var notes = string.Join('\n', ShopWriters.All.First(writer => writer.Name == "csv").Write(BuiltInShops.Load("works").Document!, sheet));

        Assert.StartsWith("WO-101,20,Turning,Lathe 1,90,", Encoding.UTF8.GetString(sheet.ToArray()).Split('\n')[1], StringComparison.Ordinal);
        Assert.All(
            ["workers", "tools", "loads", "unlimited", "assemblies", "quantities", "own setups", "releases of", "running at", "customers", "holidays",
                "overtime"],
            part => Assert.Contains(part, notes, StringComparison.Ordinal));
    }

    private static byte[] Bytes(string json) => Encoding.UTF8.GetBytes(json.Replace('\'', '"'));

    private static Shop Read(string json) => ShopJson.Read(Bytes(json), "shop");
}
