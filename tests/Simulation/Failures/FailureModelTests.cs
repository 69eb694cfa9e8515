using System.Globalization;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;

namespace PetNMA.Simulation.Tests.Failures;

public class FailureModelTests
{
    public static TheoryData<FailureSettings, string> BadSettings => new()
    {
        { new() { Scenario = 0 }, "scenario: 0 is not one of the paper's scenarios, 1 to 4" },
        { new() { Scenario = 5 }, "scenario: 5 is not one of the paper's scenarios, 1 to 4" },
        { new() { Faults = 2 }, "faults: a number of faults needs a scenario" },
        { new() { Scenario = 1, Faults = -1 }, "faults: -1 is not from 0 to 10000" },
        { new() { Scenario = 1, Faults = 10_001 }, "faults: 10001 is not from 0 to 10000" },
        { new() { G1 = 0 }, "g1: 0 is not above 0 and at most 1000" },
        { new() { G1 = double.NaN }, "g1: NaN is not above 0 and at most 1000" },
        { new() { G2 = -0.5 }, "g2: -0.5 is not from 0 to 10" },
        { new() { G2 = double.NaN }, "g2: NaN is not from 0 to 10" },
        { new() { Mtbf = 0 }, "mtbf: 0 is not from 0.001 to 1000000000" },
        { new() { Mtbf = double.PositiveInfinity }, "mtbf: Infinity is not from 0.001 to 1000000000" },
        { new() { Mtbf = 0.5 }, "mtbf: with a failure every 0.5, operation 1 of job \"J1\", which takes 8, would hardly ever finish; give at least 0.8" },
    };

    [Theory]
    [MemberData(nameof(BadSettings), DisableDiscoveryEnumeration = true)]
    public void A_bad_setting_is_refused_with_its_name_and_the_cause(FailureSettings settings, string message)
    {
        var refusal = Refuse(settings);

        Assert.Equal((Refusal.BadInput, message), (refusal.Reason, refusal.Message));
    }

    [Fact]
    public void All_bad_settings_are_reported_together() => Assert.Equal(
        ["scenario", "g1", "g2", "mtbf"],
        Refuse(new FailureSettings { Scenario = 9, G1 = -1, G2 = -1, Mtbf = -1 }).Problems.Select(problem => problem.Split(':')[0]));

    [Fact]
    public void The_mean_time_between_failures_that_a_refusal_advises_is_accepted()
    {
        // Many of these tenths have no exact binary form, and ten times one may fall just short of the duration.
        for (var thousandths = 20; thousandths < 1000; thousandths++)
        {
            var shop = Sketch.Shop($"M1:0.{thousandths:000}");
            var advice = Assert.Throws<RefusalException>(() => FailureModel.For(shop, new FailureSettings { Mtbf = 0.001 })).Message.Split(' ')[^1];
            var mtbf = double.Parse(advice, CultureInfo.InvariantCulture);

            Assert.Equal(mtbf, FailureModel.For(shop, new FailureSettings { Mtbf = mtbf }).Settings.Mtbf);
        }
    }

    [Fact]
    public void Defaults_are_filled_in()
    {
        Assert.Equal(new FailureSettings { G1 = 1, G2 = 0.05 }, FailureModel.For(Sketch.WorkedExample, new()).Settings);
        Assert.Equal(new FailureSettings { Scenario = 1, Faults = 1, G1 = 0.5, G2 = 0.02 }, FailureModel.For(Sketch.WorkedExample, new() { Scenario = 1 }).Settings);
    }

    private static RefusalException Refuse(FailureSettings settings) => Assert.Throws<RefusalException>(() => FailureModel.For(Sketch.WorkedExample, settings));
}
