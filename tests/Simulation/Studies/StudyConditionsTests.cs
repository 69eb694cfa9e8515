using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Studies;

namespace PetNMA.Simulation.Tests.Studies;

public class StudyConditionsTests
{
    private const string Usual = "median repair 1 × mean operation";
    private const string Paired = "the same draws for every policy";

    [Theory]
    [InlineData(0, null, null, "no machine fails")]
    [InlineData(2, false, null, "no machine fails")]
    [InlineData(2, true, null, $"each machine fails by its own data; repairs by each machine's own data; {Paired}")]
    [InlineData(2, null, 1200.0, $"each machine fails by its own data; repairs by each machine's own data; {Paired}")]
    [InlineData(1, true, null, $"machines with failure data fail by it, and the others never; repairs by each machine's own data; {Paired}")]
    [InlineData(1, null, 50.0, $"machines with failure data fail by it, and the others every 50 min; repairs by a machine's own data, or else {Usual}; {Paired}")]
    [InlineData(2, false, 1200.0, $"a failure every 1,200 min on each machine; repairs by each machine's own data; {Paired}")]
    [InlineData(0, null, 50.0, $"a failure every 50 min on each machine; {Usual}; {Paired}")]
    public void They_say_which_machines_go_by_their_own_data(int worn, bool? fromShop, double? mtbf, string words) =>
        Assert.Equal(words, Words(Shop(worn), new() { Failures = new() { FromShop = fromShop, Mtbf = mtbf, G1 = 1 } }));

    [Theory]
    [InlineData(0, SweepSetting.Mtbf, $"random failures on each machine; {Usual}; {Paired}")]
    [InlineData(2, SweepSetting.Mtbf, $"random failures on each machine; repairs by each machine's own data; {Paired}")]
    [InlineData(2, SweepSetting.G1, $"each machine fails by its own data; repairs by each machine's own data, which g1 does not change; {Paired}")]
    [InlineData(0, SweepSetting.G1, "no machine fails")]
    public void They_say_what_a_sweep_brings_about(int worn, SweepSetting setting, string words) =>
        Assert.Equal(words, Words(Shop(worn), new() { Sweep = new(setting, [50, 100]) }));

    [Fact]
    public void Only_what_is_drawn_has_a_repair_time_to_state_or_to_hide()
    {
        var scenario = new FailureSettings { Scenario = 1, Faults = 2, G1 = 1, HideRepairs = true };
        var none = new StudySettings { Failures = scenario with { Faults = 0 } };

        Assert.Equal($"scenario 1 with 2 faults; {Usual}; repairs hidden; {Paired}", Words(Shop(0), new() { Failures = scenario }));
        Assert.Equal("no machine fails; work times vary by 15%", Words(Shop(0) with { Variation = 0.15 }, none));
        Assert.Equal("1 given fault and no other", Words(Shop(0), none with { Faults = [new(1, "M1", 1, 2)] }));
        Assert.StartsWith($"scenario 1; {Usual}", Words(Shop(0), none with { Sweep = new(SweepSetting.Faults, [0, 2]) }));
    }

    private static ShopDocument Shop(int worn) => Sketch.Document("M1:1 M2:1") with
    {
        Machines = [.. Enumerable.Range(1, 2).Select(number => new MachineDocument { Id = $"M{number}", Failures = number > worn ? null : new() { Mtbf = 90, RepairMean = 5 } })],
    };

    private static string Words(ShopDocument shop, StudySettings settings) => StudyStatistics.Summarise(new StudySetup(new(shop, settings)), []).Disturbances;
}
