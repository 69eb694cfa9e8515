using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Demos;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Tests.Clock;

public sealed class EndlessRaceTests
{
    [Fact]
    public void The_demo_is_busy_but_can_keep_up_and_every_machine_can_fail()
    {
        var demo = DemoRace.Endless(seed: 1);
        var setup = new RunSetup(demo.Shop, demo.Settings, demo.Failures);

        Assert.InRange(OrderStream.LoadOf(demo.Shop, demo.Settings.Arrivals!.Every), 0.845, 0.9);
        Assert.All(Enumerable.Range(0, demo.Shop.Machines.Length), machine => Assert.NotNull(setup.Failures.UptimesOf(machine)));
    }

    [Fact]
    public void A_lanes_switches_and_moves_outlast_its_reschedules_a_checkpoint_and_the_feed()
    {
        var (demo, options) = (DemoRace.Endless(seed: 1), new SearchOptions { Clock = new FakeTimeProvider() });
        var setup = new RunSetup(demo.Shop, demo.Settings with { Algorithm = "atc" }, demo.Failures);
        var run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, options).Schedule);
        var (projection, stories) = (new RunProjection("race", run), new Dictionary<int, Reschedule>());
        var first = projection.Take([], TimeSpan.Zero);

        while (stories.Count < 120)
        {
            if (run.WantedSearch is { } id)
            {
                run.ConcludeSearch(run.Now, id, Planner.Plan(setup.Policy, run.PrepareSearch().Problem, options));
                run.Reschedules.ToList().ForEach(story => stories[story.Id] = story);
            }
            else
            {
                run.Step();
            }
        }

        var expected = new ChangeTotals(stories.Values.Sum(story => story.Switches?.Count ?? 0), stories.Values.Sum(story => story.Moved));
        Assert.True(expected.Switches > run.Reschedules.Sum(story => story.Switches?.Count ?? 0));
        Assert.Equal(expected, first.After(Frames.Between(first, projection.Take([], TimeSpan.Zero), [])).Changes);
        Assert.Equal(expected, RunCopies.Restore(setup, StoredJson.Unpack<SavedRun>(StoredJson.Pack(run.Save()))).Rescheduler.Changes);
    }
}
