using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Forecasts;

public class ForecasterTests
{
    [Fact]
    public void With_nothing_left_to_chance_there_is_one_future_and_it_is_the_plan()
    {
        var shop = Document("M1:6 M2:4", "M1:3");
        var rig = Rig.Of(shop with { Jobs = [shop.Jobs[0] with { Due = 10 }, shop.Jobs[1] with { Due = 8 }] }, "M1@0 M2@6 / M1@6");

        var forecast = new Forecaster(rig.Run).AtOnce();

        Assert.Equal((1, "right-shift", new Band(10, 10, 10)), (forecast.Futures, forecast.Policy, forecast.Finish));
        Assert.Equal([new JobForecast("J1", new(10, 10, 10), 1), new JobForecast("J2", new(9, 9, 9), 0)], forecast.Jobs);
    }

    [Fact]
    public void A_failure_costs_its_repair_and_the_lost_work_on_a_busy_machine_and_nothing_where_there_is_slack()
    {
        var rig = Rig.Of(Document("M1:1", "M2:64", "M3:0.5"), "M1@0 / M2@0 / M3@0");
        rig.AdvanceTo(0.75);

        var costs = new Forecaster(rig.Run).AtOnce().Machines;

        // On average the failure comes half-way through what is left, and destroys all work up to then. M3 has none left.
        Assert.Equal(["M2", "M1"], costs.Select(cost => cost.Machine));
        Assert.Equal(costs[0].Repair + ((0.75 + 64) / 2), costs[0].Makespan, 2);
        Assert.Equal(0, costs[1].Makespan);
    }

    [Theory]
    [InlineData("restart")]
    [InlineData("resume")]
    public void Runs_that_look_alike_get_the_same_forecast_whatever_they_have_drawn(string interrupted)
    {
        var shop = Document("M1:50 M2:40", "M2:60 M3:30", "M3:45 M1:20");
        shop = shop with
        {
            Variation = 0.2,
            Interrupted = interrupted,
            Machines = [shop.Machines[0] with { Failures = new() { Mtbf = 200, Counts = "busy", Shape = 3 } }, shop.Machines[1] with { Failures = new() { Mtbf = 200, Shape = 3 } }, shop.Machines[2]],
        };
        var failures = new FailureSettings { Scenario = 2, Faults = 2, HideRepairs = true };
        Run[] runs = [.. Enumerable.Range(1, 5).Select(seed => new Rig(Setup(shop, failures, seed), "M1@0 M2@60 / M2@0 M3@60 / M3@0 M1@50").Run)];
        foreach (var run in runs)
        {
            run.Break(At(2), machine: 2, repair: null);
            run.AdvanceTo(At(5));
        }

        Assert.Single(runs.Select(run => JsonSerializer.Serialize(new Forecaster(run, futures: 50).AtOnce())).Distinct());
        Assert.Equal(runs.Length, runs.Select(Futures.RealFinish).Distinct().Count());
    }

    [Fact]
    public void The_drawn_length_of_a_hidden_repair_that_was_ended_early_stays_unknown()
    {
        var shop = Document("M1:100");
        shop = shop with { Interrupted = "resume", Machines = [shop.Machines[0] with { Failures = new() { Mtbf = 60, Shape = 4, RepairMean = 10, RepairDeviation = 5 } }] };
        var run = new Rig(Setup(shop, new() { HideRepairs = true }, seed: 1), "M1@0").Run;
        var saved = run.Save();
        int[] lengths = [3, 8, 30];

        Assert.Single(lengths.Select(ForecastAfterRepairDrawnAs).Distinct());

        string ForecastAfterRepairDrawnAs(int length)
        {
            var wear = saved.Failures.Pending.Single();
            var copy = RunCopies.Restore(run.Setup,
                saved with { Failures = saved.Failures with { Pending = [wear with { Failure = wear.Failure with { At = At(5), Repair = At(length) } }] } });
            copy.Repair(At(6), machine: 0);
            copy.AdvanceTo(At(15));
            Assert.Equal(1, copy.FaultLog.Faults.Single().Repair);
            return JsonSerializer.Serialize(new Forecaster(copy, futures: 50).AtOnce());
        }
    }

    [Fact]
    public void Work_that_has_lasted_a_while_is_drawn_given_that()
    {
        // The operation is still running at 9.9, where half of all unconditioned draws would have ended.
        var run = Enumerable.Range(1, 20).Select(seed => new Rig(Setup(Document("M1:10") with { Variation = 0.3 }, new(), seed), "M1@0").Run).First(run => run.Floor.RealEnd(0) > At(10));
        run.AdvanceTo(At(9.9));

        var band = new Forecaster(run).AtOnce().Finish;

        // The log-normal has median 9.578 and deviation 0.2936, so 45.5% outlast 9.9; 90, 50 and 10% of those outlast 10.24, 11.93 and 15.73.
        Assert.InRange(band.P10, 10.1, 10.4);
        Assert.InRange(band.P50, 11.7, 12.2);
        Assert.InRange(band.P90, 15.2, 16.3);
    }

    [Fact]
    public void What_the_floor_has_reported_is_not_drawn_again()
    {
        var rig = Rig.Of(Document("M1:10") with { Variation = 0.1 }, "M1@0");
        rig.Apply(2, new Intervention.ReportProgress("J1", 0, Remaining: 20));

        Assert.Equal(new Band(22, 22, 22), new Forecaster(rig.Run).AtOnce().Finish);
    }

    [Fact]
    public void A_machine_that_waits_for_a_report_is_taken_at_its_estimate_and_named()
    {
        var rig = Rig.Of(Document("M1:10"), "M1@0");
        rig.Run.Break(At(1), machine: 0, At(100), untilRepaired: true);

        var forecast = new Forecaster(rig.Run).AtOnce();

        // The default repair's median is exp(-0.025) of its mean.
        Assert.Equal(["M1"], forecast.AwaitedMachines);
        Assert.InRange(forecast.Finish.P50, 105, 112);
        Assert.True(forecast.Finish.P10 < forecast.Finish.P90);
    }

    [Fact]
    public void An_endless_run_is_forecast_for_the_jobs_that_it_has()
    {
        var setup = new RunSetup(Shop("M1:10"), new RunSettings { Arrivals = new(Every: 4) }, new FailureSettings()) { Clock = new(ClockMode.Real) };
        var run = new Rig(setup, "M1@0").Run;
        run.AdvanceTo(At(35));

        var forecast = new Forecaster(run).AtOnce();

        Assert.True(run.Shop.Jobs.Length > 2);
        Assert.Equal(run.Shop.Jobs.Select(job => job.Id), forecast.Jobs.Select(job => job.Id));
        Assert.Equal(run.Totals.Makespan, forecast.Finish.P90);
    }

    [Fact]
    public void Futures_that_can_never_finish_get_a_message()
    {
        // The run is allowed, since M2 could do the work; but the plan has it on M1, which fails a hundred times as fast.
        var shop = Document("M1:100|M2:500");
        var rig = Rig.Of(shop with { Machines = [shop.Machines[0] with { Failures = new() { Mtbf = 1 } }, shop.Machines[1]] }, "M1@0");

        var refusal = Assert.Throws<RefusalException>(() => new Forecaster(rig.Run) { Budget = 200_000 }.AtOnce());

        Assert.StartsWith("Failures are too frequent for a forecast", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void The_budget_cuts_the_number_of_futures_and_too_few_get_a_message()
    {
        var run = Futures.Begin(BuiltInShops.Load("fms10"), new FailureSettings { Scenario = 1, Faults = 3 }, seed: 1);

        Assert.InRange(new Forecaster(run) { Budget = 50_000 }.AtOnce().Futures, Forecaster.LeastFutures, Forecaster.UsualFutures / 2);
        Assert.StartsWith("This run is too large", Assert.Throws<RefusalException>(() => new Forecaster(run) { Budget = 2_000 }.AtOnce()).Message, StringComparison.Ordinal);
    }

    [Fact]
    public void Forecasts_and_chains_at_every_step_leave_the_history_as_it_would_have_been()
    {
        Assert.Equal(History(_ => { }), History(run =>
        {
            new Forecaster(run, futures: 2) { TriesFailures = false }.AtOnce();
            ChainTracer.Trace(run, "J1");
        }));

        static List<string> History(Action<Run> look)
        {
            List<string> events = [];
            var run = Futures.Begin(Futures.Varying("fms01"), new FailureSettings { Mtbf = 200, HideRepairs = true }, seed: 7, happening => events.Add(JsonSerializer.Serialize(happening)));
            for (; !run.IsFinished; Futures.GoOn(run))
            {
                look(run);
            }

            Assert.True(run.FaultLog.Count > 0);
            return events;
        }
    }

    private static RunSetup Setup(ShopDocument shop, FailureSettings failures, int seed) =>
        new(ShopValidator.Validate(shop), new RunSettings { Seed = seed }, failures) { Clock = new(ClockMode.Real) };
}
