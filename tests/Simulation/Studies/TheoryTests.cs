using MathNet.Numerics.Statistics;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;
using PetNMA.Simulation.Tests.Failures;
using PetNMA.Simulation.Tests.Runs;

namespace PetNMA.Simulation.Tests.Studies;

// Each allows four standard errors, and requires that error to be small enough to tell a wrong model from the right one.
public class TheoryTests
{
    private const double Mtbf = 40;
    private const double Mttr = 10;
    private const double RepairDeviation = 6;

    [Theory]
    [InlineData(200_000, 0)]
    [InlineData(0, 160_000)]
    public void An_idle_or_a_busy_machine_is_up_for_MTBF_over_MTBF_plus_MTTR_of_the_time(double release, double work)
    {
        var shop = Fragile(work, "resume");
        var setup = new RunSetup(ShopValidator.Validate(shop with { Jobs = [shop.Jobs[0] with { Release = release }] }), new RunSettings { Algorithm = "spt" }, new());

        var run = VirtualRun.Play(setup, new SearchOptions { Clock = new FakeTimeProvider() });

        // The central limit theorem of an alternating renewal process. An exponential uptime's deviation is its mean.
        var error = Math.Sqrt((Math.Pow(Mttr * Mtbf, 2) + Math.Pow(Mtbf * RepairDeviation, 2)) / Math.Pow(Mtbf + Mttr, 3) / run.Now.Units);
        Agrees(Mtbf / (Mtbf + Mttr), 1 - (run.Floor[0].Tally.DownTime.Units / run.Now.Units), error, largestShare: 0.004);
    }

    [Theory]
    [InlineData("restart", "clock")]
    [InlineData("restart", "busy")]
    [InlineData("resume", "clock")]
    [InlineData("resume", "busy")]
    public void The_mean_completion_time_matches_its_closed_form(string interrupted, string counts)
    {
        const double Work = 50;
        var study = new StudySetup(new(Fragile(Work, interrupted, counts), new StudySettings { Policies = ["spt"], Replications = 5000 }));
        var clock = new FakeTimeProvider();

        var ends = study.Keys.Select(key => Replication.Play(study, key, clock).Runs[0].Totals!.Makespan).ToList();

        // Restarted work is lost e^(work / MTBF) - 1 times, and takes 124.5. Resumed work meets work / MTBF repairs, and takes 62.5.
        var expected = interrupted == "restart" ? (Mtbf + Mttr) * (Math.Exp(Work / Mtbf) - 1) : Work * (1 + (Mttr / Mtbf));
        Agrees(expected, ends.Mean(), ends.StandardDeviation() / Math.Sqrt(ends.Count), largestShare: 0.012);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.5)]
    public void One_machine_served_in_order_of_arrival_has_the_Pollaczek_Khinchine_wait(double variation)
    {
        const int Batches = 40, BatchSize = 1000;
        const double Every = 10, MeanWork = (1 + 9) / 2.0;
        var shop = Sketch.Document("M1:1", "M1:9");

        // With one time to the due date for all, the earliest due date is the earliest arrival.
        var run = EndlessRunTests.Start(shop with { Variation = variation, Jobs = [.. shop.Jobs.Select(job => job with { Due = 1e6 })] }, new ArrivalSettings(Every), rule: "edd");
        var marks = Enumerable.Range(1, Batches + 1).Select(batch => EndlessRunTests.Turns(run).First(_ => run.Orders!.Finished >= batch * BatchSize).Orders!).ToList();

        // Neighbours' waits are alike, so the error comes from the means of long batches. The first batch only warms up.
        var waits = marks.Zip(marks.Skip(1), (from, until) => ((until.FlowTime - from.FlowTime) / (until.Finished - from.Finished)) - MeanWork).ToList();
        var meanSquare = (1 + 81) / 2.0 * (1 + (variation * variation));
        Assert.Equal(0, run.Orders!.TurnedAway);
        Agrees(meanSquare / Every / (2 * (1 - (MeanWork / Every))), waits.Mean(), waits.StandardDeviation() / Math.Sqrt(Batches), largestShare: 0.04);
    }

    private static void Agrees(double theory, double measured, double standardError, double largestShare)
    {
        Assert.InRange(standardError, double.Epsilon, largestShare * theory);
        Sample.Near(theory, measured, standardError);
    }

    private static ShopDocument Fragile(double work, string interrupted, string counts = "clock") => Sketch.Document(FormattableString.Invariant($"M1:{work}")) with
    {
        Interrupted = interrupted,
        Machines = [new() { Id = "M1", Failures = new() { Mtbf = Mtbf, Counts = counts, RepairMean = Mttr, RepairDeviation = RepairDeviation } }],
    };
}
