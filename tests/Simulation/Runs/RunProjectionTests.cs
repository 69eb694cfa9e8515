using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class RunProjectionTests
{
    private const string Best = "M1@0 M3@6 / M2@0 M4@7";

    [Fact]
    public void The_worked_example_runs_to_14_and_leaves_every_token_at_rest()
    {
        var rig = new Rig(WorkedExample, Best);

        rig.Finish();

        Assert.Equal((14, 14), (rig.Snapshot.Time, rig.Snapshot.Plan.Makespan));
        Assert.Equal(["completed_J1", "completed_J2", "free_M1", "free_M2", "free_M3", "free_M4"], rig.Snapshot.Marking.Keys);
    }

    [Fact]
    public void A_snapshot_shares_every_entry_that_did_not_change()
    {
        var rig = new Rig(WorkedExample, Best);
        var before = rig.Snapshot;

        // J1 goes from M1 to M3, and is running as before.
        rig.AdvanceTo(6);

        var after = rig.Snapshot;
        Assert.Equal([false, true, false, true], after.Machines.Zip(before.Machines, ReferenceEquals));
        Assert.Equal([false, false, true, true], after.Plan.Operations.Zip(before.Plan.Operations, ReferenceEquals));
        Assert.Same(before.Jobs, after.Jobs);
        Assert.Same(before.Faults, after.Faults);
        Assert.Equal(MachineState.Busy, before.Machines[0].State);
    }

    [Fact]
    public void An_event_that_moves_no_token_shares_every_list()
    {
        var rig = new Rig(WorkedExample, Best);
        var before = rig.Snapshot;

        rig.Run.SetClock(At(1), new ClockSettings(Speed: 5));

        var after = rig.Snapshot;
        Assert.Equal(5, after.Clock.Speed);
        Assert.Same(before.Machines, after.Machines);
        Assert.Same(before.Marking, after.Marking);
        Assert.Same(before.Plan.Operations, after.Plan.Operations);
    }

    [Fact]
    public void Time_that_passes_with_no_event_changes_only_the_time()
    {
        var rig = new Rig(WorkedExample, Best);
        var before = rig.Snapshot;

        rig.AdvanceTo(5);

        Assert.Equal(before with { Time = 5 }, rig.Snapshot);
    }

    [Fact]
    public void A_run_without_a_journal_gives_the_same_snapshots()
    {
        var rig = new Rig(WorkedExample, Best);
        var unrecorded = new Run(rig.Run.Setup, rig.Run.Plan);
        var projection = new RunProjection("run", unrecorded);
        projection.Take([], TimeSpan.Zero);

        rig.Break("M3", at: 8, repair: 1);
        unrecorded.Break(At(8), machine: 2, At(1));

        Assert.Equivalent(rig.Snapshot, projection.Take([], TimeSpan.Zero), strict: true);
    }

    [Fact]
    public void A_long_run_lists_its_latest_faults_and_reschedules_and_still_counts_them_all()
    {
        var rig = new Rig(Rig.Setup(Shop("M1:4", "M2:1")) with { FaultsKept = 3 }, "M1@0 / M2@0");

        // Odd faults interrupt J1 on M1, and even ones find M2 idle.
        for (var fault = 1; fault <= 60; fault++)
        {
            rig.Break(fault % 2 == 1 ? "M1" : "M2", at: fault, repair: 0.5);
        }

        var snapshot = rig.Snapshot;
        Assert.Equal([58, 59, 60], snapshot.Faults.Select(fault => fault.Id));
        Assert.Equal([59], snapshot.Interrupted.Select(attempt => attempt.Fault));
        Assert.Equal(Enumerable.Range(11, 50), snapshot.Reschedules.Select(story => story.Id));
        Assert.Equal([30, 30], snapshot.Machines.Select(machine => machine.Failures));
    }
}
