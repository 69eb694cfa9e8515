using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

/// <summary>Each format gives back what was written, for all that it can hold.</summary>
public class RoundTripTests
{
    private static readonly IEnumerable<int> Seeds = Enumerable.Range(1, 200);

    [Fact]
    public void Json_holds_everything() => Assert.All(Seeds, seed =>
    {
        var document = new ShopDraw(seed).Anything();
        var (text, notes) = Write(document, "json");

        Assert.Empty(notes);
        Assert.Equal(JsonSerializer.Serialize(document, WireJson.Options), JsonSerializer.Serialize(DocumentOf(text), WireJson.Options));
    });

    [Fact]
    public void Fjs_holds_routes_and_the_setups_between_operations() => Assert.All(Seeds, seed =>
    {
        var document = new ShopDraw(seed).Anything();
        var (before, after) = (ShopValidator.Validate(document), ReadShop(Write(document, "fjs").Text, "shop"));

        Assert.Equal(before.Machines.Length, after.Machines.Length);
        Assert.Equal(before.Jobs.Select(job => job.Route.Length), after.Jobs.Select(job => job.Route.Length));
        Assert.Equal(before.Operations.Select(operation => operation.Alternatives.ToArray()), after.Operations.Select(operation => operation.Alternatives.ToArray()));
        Assert.Equal(Changeovers(before), Changeovers(after));
    });

    [Fact]
    public void Lekin_holds_workcenters_dates_weights_and_setups() => Assert.All(Seeds, seed =>
    {
        var document = new ShopDraw(seed).OfWorkcenters();
        var (text, notes) = Write(document, "lekin");
        var (before, after) = (ShopValidator.Validate(document), ReadShop(text, "shop"));

        Assert.DoesNotContain(notes, note => note.StartsWith("lost", StringComparison.Ordinal));
        Assert.Equal(before.Routes(), after.Routes());
        Assert.Equal(before.Jobs.Select(job => (job.Release, job.Due, job.Weight)), after.Jobs.Select(job => (job.Release, job.Due, job.Weight)));
        Assert.Equal(Starts(before), Starts(after));
        Assert.Equal(Changeovers(before), Changeovers(after));
        Assert.Equal(FirstSetups(before), FirstSetups(after));

        static IEnumerable<(string, string?, SimTime)> Starts(Shop shop) => shop.Machines.Select(machine => (machine.Id, machine.Station, machine.Calendar.NextOpen(SimTime.Zero)));

        static IEnumerable<SimTime> FirstSetups(Shop shop) => Pairs(shop).Select(pair => shop.SetupTime(pair.Machine, shop.Machines[pair.Machine].Family, pair.Operation));
    });

    [Fact]
    public void A_numbered_shop_loses_nothing_as_fjs_and_another_says_what()
    {
        Assert.Empty(Write(DocumentOf(Flexible), "fjs").Notes);
        Assert.Equal(
            "lost, since fjs has no place for it: the ids of jobs and machines; the time unit; the names of stations; release times; due dates; weights",
            Assert.Single(Write(DocumentOf(Cell), "fjs").Notes));
    }

    [Fact]
    public void Every_built_in_shop_is_valid_again_as_json() => Assert.All(BuiltInShops.Names, name =>
        Assert.Equal(BuiltInShops.Load(name).Routes(), ReadShop(Write(BuiltInShops.Read(name, new ReadOptions()).Document, "json").Text, "shop").Routes()));

    private static IEnumerable<(int Operation, int Machine)> Pairs(Shop shop) =>
        shop.Operations.Index().SelectMany(operation => operation.Item.Alternatives.Select(choice => (operation.Index, choice.Machine)));

    private static IEnumerable<SimTime> Changeovers(Shop shop) =>
        from before in Pairs(shop)
        from after in Pairs(shop)
        where before.Machine == after.Machine
        select shop.SetupTime(after.Machine, shop.Operations[before.Operation].Family, after.Operation);
}
