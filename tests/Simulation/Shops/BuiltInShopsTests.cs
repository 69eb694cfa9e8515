using PetNMA.Shared;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Shops;

public class BuiltInShopsTests
{
    [Fact]
    public void The_nine_shops_that_the_paper_prints_load_in_any_case()
    {
        string[] names = ["FMS01", "FMS02", "FMS04", "FMS05", "FMS06", "FMS07", "FMS08", "FMS09", "FMS10"];

        Assert.Equal(names, BuiltInShops.Names.Except(["example", "factory", "toolroom", "works", "workshop"]).Select(name => BuiltInShops.Load(name).Name));
        Assert.Equal(names, names.Select(name => BuiltInShops.Load(name).Name));
    }

    [Fact]
    public void An_unknown_name_lists_the_known_ones() =>
        Assert.Contains("\"fms03\" is not built in; choose from example, factory, fms01, fms02, fms04", Assert.Throws<RefusalException>(() => BuiltInShops.Load("fms03")).Message);
}
