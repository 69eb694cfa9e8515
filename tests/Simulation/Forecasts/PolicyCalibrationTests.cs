using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using Xunit.Abstractions;

namespace PetNMA.Simulation.Tests.Forecasts;

/// <summary>Holds forecasts of the workshop to real virtual runs under the policy that they name.</summary>
public class PolicyCalibrationTests(ITestOutputHelper output)
{
    private const int Runs = 30;
    private static readonly SearchOptions Brief = new() { Clock = new FakeTimeProvider(), Effort = TimeSpan.FromMilliseconds(2), Threads = 1 };

    [Theory]
    [InlineData("memetic", ObjectiveKind.Twt, 0.3, true)]
    [InlineData("memetic", ObjectiveKind.Twt, 0.3, false)]
    [InlineData("memetic", ObjectiveKind.Makespan, 0, false)]
    [InlineData("atc", ObjectiveKind.Twt, 0.3, true)]
    [InlineData("spt", ObjectiveKind.Twt, 0.3, false)]
    public void About_eight_in_ten_jobs_end_within_their_band_and_its_median_is_near_the_expected_end(
        string algorithm, ObjectiveKind objective, double variation, bool isEndless)
    {
        var settings = new RunSettings { Algorithm = algorithm, Objective = objective, Arrivals = isEndless ? new(Every: 50) : null };
        List<(double End, Band Band, double Expected)> jobs = [];
        for (var seed = 1; seed <= Runs; seed++)
        {
            List<RunEvent> journal = [];
            var run = Begin(settings with { Seed = seed }, variation, journal.Add);
            PlayWhile(run, () => run.Now.Units < 60);
            var (now, forecast) = (run.Now.Units, new Forecaster(run, futures: 59, seed) { TriesFailures = false }.AtOnce());
            var open = new RunProjection("run", run).Take([], TimeSpan.Zero).Jobs.Where(job => job.State != JobState.Done).ToList();
            PlayWhile(run, () => open.Exists(job => run.Shop.FindJob(job.Id) is { } number && !run.Floor.IsComplete(number)));

            Assert.Equal(algorithm, forecast.Policy);
            jobs.AddRange(
                from job in open
                join made in forecast.Jobs on job.Id equals made.Id
                let end = journal.Last(happening => happening.Kind == EventKind.Ended && happening.Job == job.Id).Time
                select (end - now, new Band(made.End.P10 - now, made.End.P50 - now, made.End.P90 - now), job.ExpectedEnd!.Value - now));
        }

        var held = jobs.Average(job => job.End >= job.Band.P10 && job.End <= job.Band.P90 ? 100 : 0);
        var belowMedian = jobs.Average(job => job.End < job.Band.P50 ? 100 : job.End == job.Band.P50 ? 50 : 0);
        var apart = 100 * jobs.Sum(job => Math.Abs(job.Expected - job.Band.P50)) / jobs.Sum(job => job.Band.P50);
        output.WriteLine($"{jobs.Count} jobs: held {held:0}%, below the median {belowMedian:0}%, expected end {apart:0}% from it");

        Assert.InRange(held, 65, 90);
        Assert.InRange(belowMedian, 38, 62);
        Assert.InRange(apart, 0, 15);
    }

    [Theory]
    [InlineData("right-shift")]
    [InlineData("partial")]
    public void A_policy_that_only_repairs_is_forecast_under_right_shift(string algorithm) =>
        Assert.Equal("right-shift", new Forecaster(Begin(new() { Algorithm = algorithm }, 0.3), futures: 2) { TriesFailures = false }.AtOnce().Policy);

    [Theory]
    [InlineData("right-shift", 110)]
    [InlineData("spt", 25)]
    [InlineData("memetic", 25)]
    public void Work_that_a_drawn_failure_destroys_goes_to_a_spare_machine_unless_the_policy_waits(string algorithm, double end)
    {
        var shop = ShopValidator.Validate(Sketch.Document("M1:5 M2:10|M3:15"));
        var setup = new RunSetup(shop, new RunSettings { Algorithm = algorithm }, new FailureSettings { Mtbf = 1e6 });
        var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule);
        var present = new Present(run);
        var effort = new Effort(present, PolicyPass.For(run));

        _ = effort.Play(present.AsPlanned(new(1, Sketch.At(10), Sketch.At(90))), long.MaxValue, byPolicy: true).Count();

        Assert.Equal([end], effort.Ends!);
    }

    private static Run Begin(RunSettings settings, double variation, Action<RunEvent>? journal = null)
    {
        var shop = ShopValidator.Validate(BuiltInShops.Load("workshop").Document! with { Variation = variation });
        var setup = new RunSetup(shop, settings, new FailureSettings { Mtbf = 700 });
        return new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, Brief).Schedule, journal);
    }

    private static void PlayWhile(Run run, Func<bool> goesOn)
    {
        while (run.WantedSearch is not null || goesOn())
        {
            if (run.WantedSearch is { } id)
            {
                var request = run.PrepareSearch();
                run.ConcludeSearch(run.Now, id, Planner.Plan(run.Setup.Policy, request.Problem, Brief with { Seed = request.Seed }));
            }
            else
            {
                run.Step();
            }
        }
    }
}
