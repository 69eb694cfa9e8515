using PetNMA.Server.Clock;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Demos;

/// <summary>The races that one click starts. The benchmark "race" shows how the first goes over many seeds.</summary>
internal static class DemoRace
{
    private const double Speed = 300;
    private const double Mtbf = 400;
    private const double EndlessSpeed = 600;

    // A load of 85%, before slower machines and failures.
    private const double OrderGap = 17;

    public static NewRun With(long seed) =>
        new(BuiltInShops.Load(Demo.DefaultShop), new RunSettings { Seed = seed }, new ClockSettings(Speed: Speed), new FailureSettings { Mtbf = Mtbf })
        {
            Race = ["right-shift", "memetic"],
        };

    /// <summary>Orders keep coming, times vary, and machines fail by the shop's own data.</summary>
    public static NewRun Endless(long seed) => new(
        BuiltInShops.Load("toolroom"),
        new RunSettings { Seed = seed, Objective = ObjectiveKind.Twt, Arrivals = new(OrderGap) },
        new ClockSettings(Speed: EndlessSpeed),
        new FailureSettings { FromShop = true, HideRepairs = true })
    {
        Race = ["atc", "memetic"],
    };
}
