using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Simulation.Tests.Studies;

public class ReplicationTests
{
    private static readonly FakeTimeProvider Clock = new();
    private static readonly ShopDocument Flexible = Sketch.Document("M1:4|M2:5 M3:3|M1:6 M2:7|M3:5", "M2:6|M3:6 M1:2|M2:4 M3:8|M1:7", "M3:5|M1:4 M2:3|M3:3 M1:6|M2:5");

    [Fact]
    public void A_replication_is_the_run_that_its_seed_gives_with_every_reschedule_counted()
    {
        var study = new StudySetup(new(Flexible, new StudySettings { Policies = ["right-shift", "memetic"], Iterations = 0, Failures = new() { Mtbf = 12 } }));

        var outcomes = Replication.Play(study, new(0, 3), Clock).Runs;

        foreach (var (policy, outcome) in study.Settings.Policies.Zip(outcomes))
        {
            var setup = new RunSetup(study.Shop, new RunSettings { Algorithm = policy, Seed = study.SeedOf(3) }, study.Settings.Failures);
            var run = VirtualRun.Play(setup, new SearchOptions { Clock = Clock, Iterations = 0 });
            var expected = new RunOutcome(run.Totals, run.Reschedules.Sum(story => story.Moved), run.FaultLog.Count);
            Assert.Equal(expected with { Switches = run.Reschedules.Sum(story => story.Switches?.Count ?? 0), Operations = 9 }, outcome);
        }

        Assert.Equal((0, true), (outcomes[0].Moved, outcomes[1].Moved > 0));
    }

    [Fact]
    public void Policies_whose_first_plans_differ_in_length_meet_a_scenarios_fault_at_the_same_instant()
    {
        // spt ends at 101 and lpt at 201. A fault in the second half of spt's plan finds M2 at work under spt, and M1 under lpt.
        // Drawn over lpt's own plan, it would come after 100.5, when M1 has all but finished.
        var shop = Sketch.Document("M1:1 M2:100", "M1:100") with { Interrupted = "resume" };
        var settings = new StudySettings { Policies = ["spt", "lpt"], Failures = new() { Scenario = 3, G2 = 0, G1 = 0.1 } };
        var study = new StudySetup(new(shop, settings));

        var ends = study.Keys.Select(key => Replication.Play(study, key, Clock).Runs).Select(runs => (runs[0].Totals!.Makespan, runs[1].Totals!.Makespan)).ToList();

        // Either machine's repair of 6.7 delays spt. Under lpt, M2 is idle until 101, so mostly only M1's does.
        Assert.All(ends, end => Assert.Equal(107.7, end.Item1));
        Assert.Contains((107.7, 207.7), ends);
        Assert.Contains((107.7, 201), ends);
        Assert.Equal(ends.Select(end => end.Item2 == 207.7), study.Keys.Select(key => FaultOf(key).Machine == "M1"));

        Fault FaultOf(ReplicationKey key) => Assert.Single(VirtualRun.Play(
            new RunSetup(study.Shop, new RunSettings { Algorithm = "spt", Seed = study.SeedOf(key.Number) }, settings.Failures), new SearchOptions { Clock = Clock }).FaultLog.Faults);
    }

    [Fact]
    public void A_description_and_an_outcome_survive_JSON()
    {
        var settings = new StudySettings
        {
            Policies = ["memetic", "edd"],
            Active = true,
            Iterations = 0,
            Failures = new() { Mtbf = 80 },
            Faults = [new(1, "Lathe 1", 30, 500)],
            Sweep = new(SweepSetting.Machines, [1, 3], "Turning"),
        };
        var description = new StudyDescription(BuiltInShops.Load("workshop").Document!, settings);

        var there = Wire(Replication.Play(new StudySetup(Wire(description)), Wire(new ReplicationKey(1, 7)), Clock));

        Assert.Equal(new ReplicationKey(1, 7), there.Key);
        Assert.Equal(Replication.Play(new StudySetup(description), there.Key, Clock).Runs, there.Runs);
        Assert.All(there.Runs, run => Assert.InRange(run.Faults, 2, 1000));

        static T Wire<T>(T value) => JsonSerializer.Deserialize<T>(JsonSerializer.Serialize(value, WireJson.Options), WireJson.Options)!;
    }

    [Fact]
    public void A_run_that_drowns_in_faults_fails_with_the_cause()
    {
        // The estimate made beforehand does not see the stop, in which the machine fails about 50,000 times.
        var shop = Sketch.Document("M1:1") with { Stops = [new(0, 100_000)] };
        var study = new StudySetup(new(shop, new StudySettings { Policies = ["spt"], Failures = new() { Mtbf = 1 } }));

        var run = Assert.Single(Replication.Play(study, new(0, 1), Clock).Runs);

        Assert.Null(run.Totals);
        Assert.StartsWith("The run met more than 10,000 faults", run.Failure);
    }

    [Theory]
    [InlineData(1, 40)]
    [InlineData(2, 20)]
    [InlineData(4, 10)]
    public void A_sweep_adds_copies_of_a_machine(int machines, double makespan)
    {
        var settings = new StudySettings { Policies = ["spt"], Sweep = new(SweepSetting.Machines, [machines], "M1") };

        var outcome = Replication.Play(new StudySetup(new(Sketch.Document("M1:10", "M1:10", "M1:10", "M1:10"), settings)), new(0, 1), Clock);

        Assert.Equal(makespan, outcome.Runs[0].Totals!.Makespan);
    }

    [Fact]
    public void A_station_cannot_lose_the_only_machine_that_a_job_can_use()
    {
        var shop = Sketch.Document("M1:1", "M2:1") with { Machines = [new() { Id = "M1", Station = "S" }, new() { Id = "M2", Station = "S" }] };

        Assert.Equal("machines: job \"J2\" needs \"M2\", which would go", Assert.Throws<RefusalException>(() => StationSize.Set(shop, "S", 1)).Message);
    }

    [Fact]
    public void Every_station_of_a_factory_with_setups_and_transport_can_grow()
    {
        var factory = BuiltInShops.Load("factory");
        foreach (var station in factory.Machines.GroupBy(machine => machine.Station ?? machine.Id))
        {
            var grown = ShopValidator.Validate(StationSize.Set(factory.Document!, station.Key, station.Count() + 1));

            var (model, copy) = (grown.FindMachine(station.Last().Id)!.Value, grown.Machines.Length - 1);
            Assert.Equal(factory.Machines.Length, copy);
            Assert.NotEmpty(WorkOf(grown, model));
            Assert.Equal(WorkOf(grown, model), WorkOf(grown, copy));
        }

        static IEnumerable<(int, SimTime, SimTime)> WorkOf(Shop shop, int machine) =>
            from step in shop.Operations.Index()
            from choice in step.Item.Alternatives
            where choice.Machine == machine
            select (step.Index, choice.Duration, shop.SetupTime(machine, 0, step.Index));
    }
}
