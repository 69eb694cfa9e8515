using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using Xunit.Abstractions;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Forecasts;

// The share of 500 runs has a standard deviation of 1.8 points, so 75 to 85% is nearly three of them on each side.
public class CalibrationTests(ITestOutputHelper output)
{
    private const int Runs = 500;

    [Fact]
    public void The_band_from_the_start_of_fms10_holds_the_real_finish_in_75_to_85_of_100_runs()
    {
        var (shop, failures) = (Futures.Varying("fms10"), new FailureSettings { Scenario = 1, Faults = 3 });
        var band = new Forecaster(Futures.Begin(shop, failures, seed: 0)) { TriesFailures = false }.AtOnce().Finish;

        AssertCalibrated(seed => (band, Futures.Begin(shop, failures, seed)));
    }

    [Theory]
    [InlineData("restart", false)]
    [InlineData("resume", false)]
    [InlineData("restart", true)]
    public void So_does_a_band_from_the_middle_of_each_run_with_worn_machines_and_hidden_repairs(string interrupted, bool byScenario)
    {
        var document = Document("M1:20 M2:15", "M2:25 M1:10", "M1:12 M2:14");
        var shop = ShopValidator.Validate(document with
        {
            Variation = 0.25,
            Interrupted = interrupted,
            Machines = [.. document.Machines.Zip(["busy", "clock"], (machine, counts) => machine with { Failures = new() { Mtbf = 45, Counts = counts, Shape = 3, RepairMean = 15, RepairDeviation = 10 } })],
        });
        var failures = byScenario ? new FailureSettings { Scenario = 2, Faults = 3, FromShop = false, HideRepairs = true } : new FailureSettings { HideRepairs = true };

        AssertCalibrated(seed =>
        {
            var run = Futures.Begin(shop, failures, seed);
            while (run.Now < At(35))
            {
                run.AdvanceTo(At(35));
                if (run.WantedSearch is not null)
                {
                    Futures.GoOn(run);
                }
            }

            return (new Forecaster(run, futures: 39, seed) { TriesFailures = false }.AtOnce().Finish, run);
        });
    }

    private void AssertCalibrated(Func<int, (Band Band, Run Run)> forecast)
    {
        var outcomes = Enumerable.Range(1, Runs).Select(forecast).Select(made => (made.Band, Finish: Futures.RealFinish(made.Run))).ToList();
        var held = outcomes.Count(outcome => outcome.Finish >= outcome.Band.P10 && outcome.Finish <= outcome.Band.P90) * 100.0 / Runs;
        var belowMedian = outcomes.Count(outcome => outcome.Finish <= outcome.Band.P50) * 100.0 / Runs;
        output.WriteLine($"Held {held}%, below the median {belowMedian}%");

        Assert.InRange(held, 75, 85);
        Assert.InRange(belowMedian, 43, 57);
    }
}
