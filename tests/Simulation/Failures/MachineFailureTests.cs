using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Failures;

/// <summary>A machine with failure data of its own, at one long operation that resumes after each repair.</summary>
public class MachineFailureTests
{
    // With shape 1 the variance is the mean squared, and the kurtosis 9. With shape 2 they are 4 / pi - 1 times that, and 3.245.
    [Theory]
    [InlineData("clock", 1, 100, 9)]
    [InlineData("clock", 2, 27.324, 3.245)]
    [InlineData("busy", 2, 27.324, 3.245)]
    public void Uptimes_are_Weibull_with_the_given_mean(string counts, double shape, double variance, double kurtosis)
    {
        var faults = Faults(new FailuresDocument { Mtbf = 10, Counts = counts, Shape = shape, RepairMean = 3 }, work: 50_000);

        Sample.HasMoments([.. faults.Zip(faults.Skip(1), (first, next) => next.At - first.At - first.Repair!.Value)], mean: 10, variance, kurtosis);
    }

    // With w = 1 + (2 / 3)^2, a log-normal has the kurtosis w^4 + 2 w^3 + 3 w^2 - 3.
    [Fact]
    public void Repairs_have_the_given_mean_and_deviation() => Sample.HasMoments(
        [.. Faults(new FailuresDocument { Mtbf = 10, RepairMean = 3, RepairDeviation = 2 }, work: 50_000).Select(fault => fault.Repair!.Value)], mean: 3, variance: 4, kurtosis: 13.64);

    // The machine is off until 30 and idle until 70.
    [Theory]
    [InlineData("clock", 0)]
    [InlineData("busy", 70)]
    public void Only_busy_time_wear_waits_while_the_machine_stands(string counts, double delay)
    {
        var failures = new FailuresDocument { Mtbf = 50, Counts = counts, RepairMean = 3 };

        var (atOnce, late) = (Faults(failures, work: 1000), Faults(failures, work: 1000, release: 70, new StopDocument(0, 30)));

        Assert.Equal(atOnce.Take(5).Select(fault => At(fault.At + delay)), late.Take(5).Select(fault => At(fault.At)));
    }

    private static List<Fault> Faults(FailuresDocument failures, int work, double release = 0, params StopDocument[] stops)
    {
        var plain = Document($"M1:{work}");
        var shop = ShopValidator.Validate(plain with
        {
            Machines = [plain.Machines[0] with { Failures = failures, Stops = stops }],
            Jobs = [plain.Jobs[0] with { Release = release }],
            Interrupted = "resume",
        });
        var setup = new RunSetup(shop, new RunSettings { Algorithm = "spt" }, new FailureSettings());
        return [.. VirtualRun.Play(setup, new SearchOptions { Clock = TimeProvider.System }).FaultLog.Faults];
    }
}
