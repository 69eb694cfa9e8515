using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Failures;

public class FailureSourceTests
{
    // The mean of 60, 90 (itself the mean of 80 and 100) and 150.
    private const double MeanOperation = 100;
    private const double PlanEnd = 1200;

    private static readonly Shop FourMachines = Shop("M1:60 M2:80|M3:100 M4:150");

    // Four standard errors of the variance are under 6% of it. Taking g2 for sigma would leave at most 5% of it,
    // and taking g1 x p for the mean repair would move the mean by g2 / 2, which is seven standard errors or more.
    [Theory]
    [InlineData(1, 0.5, 0.02)]
    [InlineData(2, 0.5, 0.05)]
    [InlineData(3, 1.0, 0.02)]
    [InlineData(4, 1.0, 0.05)]
    public void The_logarithm_of_a_scenarios_repairs_has_mean_ln_g1_p_and_variance_g2(int scenario, double g1, double g2) =>
        Sample.HasMoments([.. OfScenario(scenario).Select(failure => Math.Log(failure.Repair.Units))], Math.Log(g1 * MeanOperation), g2);

    [Theory]
    [InlineData(null, null, 1, 0.05)]
    [InlineData(2.0, 0.5, 2, 0.5)]
    public void Repairs_after_wear_and_by_hand_follow_the_same_law(double? givenG1, double? givenG2, double g1, double g2)
    {
        var source = Source(new FailureSettings { Mtbf = 400, G1 = givenG1, G2 = givenG2 });
        double[] byHand = [.. Enumerable.Range(0, Sample.Size).Select(_ => Math.Log(source.DrawManualRepair(0).Units))];
        double[] afterWear = [.. Take(source, Sample.Size).Select(failure => Math.Log(failure.Repair.Units))];

        foreach (var logarithms in new[] { byHand, afterWear })
        {
            Sample.HasMoments(logarithms, Math.Log(g1 * MeanOperation), g2);

            // The shape too: a normal distribution has 68.27% within one sigma.
            Sample.HasShare(logarithms, value => Math.Abs(value - Math.Log(g1 * MeanOperation)) < Math.Sqrt(g2), 0.6827);
        }
    }

    [Fact]
    public void With_no_variance_every_repair_is_the_median() =>
        Assert.All(Take(Source(new FailureSettings { Mtbf = 400, G1 = 0.5, G2 = 0 }), 10), failure => Assert.Equal(At(50), failure.Repair));

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 600)]
    [InlineData(3, 600)]
    [InlineData(4, 0)]
    public void A_scenarios_instants_lie_around_the_middle_of_its_half(int scenario, double halfBegins)
    {
        double[] instants = [.. OfScenario(scenario).Select(failure => failure.At.Units)];

        // Sigma is 600 / 6. Cut off at three sigma, a normal distribution keeps 97.33% of its variance and has kurtosis 2.83.
        Assert.InRange(instants.Min(), halfBegins + 0.001, halfBegins + 600);
        Assert.InRange(instants.Max(), halfBegins, halfBegins + 599.999);
        Sample.HasMoments(instants, halfBegins + 300, 0.9733 * 100 * 100, kurtosis: 2.83);
    }

    [Fact]
    public void Every_machine_is_equally_likely_to_fail()
    {
        var failures = OfScenario(1);

        Assert.All(Enumerable.Range(0, 4), machine => Sample.HasShare(failures, failure => failure.Machine == machine, 0.25));
    }

    [Theory]
    [InlineData(null, 1)]
    [InlineData(0, 0)]
    [InlineData(7, 7)]
    public void A_scenario_draws_as_many_faults_as_asked(int? faults, int drawn) =>
        Assert.Equal(drawn, Take(Source(new FailureSettings { Scenario = 1, Faults = faults }), 100).Count);

    [Fact]
    public void Times_from_a_repair_to_the_next_failure_are_exponential()
    {
        double[] uptimes =
        [
            .. Take(Source(new FailureSettings { Mtbf = 400 }), Sample.Size).GroupBy(failure => failure.Machine)
                .SelectMany(own => own.Zip(own.Skip(1), (last, next) => (next.At - last.At - last.Repair).Units)),
        ];

        // An exponential distribution has its mean as deviation, kurtosis 9, and 1 / e of its draws above the mean.
        Sample.HasMoments(uptimes, 400, 400 * 400, kurtosis: 9);
        Sample.HasShare(uptimes, uptime => uptime > 400, 1 / Math.E);
    }

    [Fact]
    public void A_machines_failures_depend_on_neither_other_machines_nor_faults_by_hand()
    {
        var settings = new FailureSettings { Mtbf = 400 };
        var crowded = Source(settings);
        crowded.DrawManualRepair(2);

        Assert.Equal(
            Take(Source(settings, ["M3"]), 10).Select(failure => (failure.At, failure.Repair)),
            Take(crowded, 200).Where(failure => failure.Machine == 2).Take(10).Select(failure => (failure.At, failure.Repair)));
    }

    [Fact]
    public void Machines_do_not_fail_in_step() =>
        Assert.Distinct(Take(Source(new FailureSettings { Mtbf = 400 }), 40).Select(failure => failure.At));

    private static List<Failure> OfScenario(int scenario) =>
        Take(Source(new FailureSettings { Scenario = scenario, Faults = FailureModel.MaxScenarioFaults }), FailureModel.MaxScenarioFaults);

    private static FailureSource Source(FailureSettings settings, string[]? machines = null)
    {
        var model = FailureModel.For(FourMachines, settings);
        var source = new FailureSource(model, machines ?? ["M1", "M2", "M3", "M4"], seed: 1, _ => { });
        source.Follow(model, SimTime.Zero, At(PlanEnd));
        return source;
    }

    private static List<Failure> Take(FailureSource source, int most) =>
        [.. Enumerable.Range(0, most).TakeWhile(_ => source.NextAt != SimTime.Never).Select(_ => source.TakeNext())];
}
