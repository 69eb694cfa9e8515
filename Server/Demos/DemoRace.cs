using PetNMA.Server.Clock;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Demos;

/// <summary>The race that one click starts. The benchmark "race" shows how it goes over many seeds.</summary>
internal static class DemoRace
{
    private const double Speed = 300;
    private const double Mtbf = 400;

    public static NewRun With(long seed) =>
        new(BuiltInShops.Load(Demo.DefaultShop), new RunSettings { Seed = seed }, new ClockSettings(Speed: Speed), new FailureSettings { Mtbf = Mtbf })
        {
            Race = ["right-shift", "memetic"],
        };
}
