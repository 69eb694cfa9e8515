using PetNMA.Shared.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>Faults and repairs that meet machines and jobs in awkward states.</summary>
public class FaultAndRepairTests
{
    [Theory]
    [InlineData(2, "M1@0 M2@4")] // back at 3, before it is needed
    [InlineData(5, "M1@0 M2@6")]
    public void A_fault_on_an_idle_machine_loses_no_work_and_delays_only_what_it_reaches(double repair, string executed)
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");

        rig.Break("M2", at: 1, repair);

        Assert.Equal("failIdle_M2", rig.Events.Single(happening => happening.Kind == EventKind.Failed).Transition);
        Assert.Equal(executed, rig.Finish());
        Assert.Empty(rig.Snapshot.Interrupted);
    }

    [Theory]
    [InlineData(2, 11)] // 3 + 2 lies inside the first fault, which ends at 1 + 10
    [InlineData(20, 23)]
    public void A_machine_that_fails_while_down_stays_down_until_its_latest_repair_ends(double second, double backAt)
    {
        var rig = new Rig(Shop("M1:4"), "M1@0");
        rig.Break("M1", at: 1, repair: 10);

        rig.Break("M1", at: 3, second);
        Assert.Equal(backAt, rig.Snapshot.Machines[0].Until);

        rig.Finish();
        var machine = rig.Snapshot.Machines[0];
        Assert.Equal(backAt + 4, rig.Snapshot.Time);
        Assert.Equal([new Fault(1, "M1", 1, 10), new Fault(2, "M1", 3, second)], rig.Snapshot.Faults);
        Assert.Equal((2, 1, backAt - 1), (machine.Failures, machine.Repairs, machine.DownTime));
    }

    [Fact]
    public void A_fault_on_the_only_machine_for_an_operation_makes_it_wait_and_start_again_in_full()
    {
        var rig = new Rig(Shop("M1:4 M2:3", "M2:5"), "M1@0 M2@5 / M2@0");

        rig.Break("M1", at: 3, repair: 2);

        // All 4 again from 5, while J2 goes on undisturbed. The 3 that were lost count as busy time.
        Assert.Equal("M1@5 M2@9 / M2@0", rig.Finish());
        Assert.Equal(3 + 4, rig.Snapshot.Machines[0].BusyTime);
    }

    [Fact]
    public void A_fault_on_all_machines_at_once_loses_all_running_work_and_asks_for_one_search()
    {
        var rig = new Rig(WorkedExample, "M1@0 M3@6 / M2@0 M4@7", ("M1", 2, 1), ("M2", 2, 2), ("M3", 2, 10), ("M4", 2, 4));

        rig.AdvanceTo(2);

        Assert.All(rig.Snapshot.Machines, machine => Assert.Equal(MachineState.Down, machine.State));
        Assert.Equal(["J1", "J2"], rig.Snapshot.Interrupted.Select(attempt => attempt.Job));
        Assert.Equal([.. Enumerable.Repeat(RescheduleOutcome.Superseded, 3), RescheduleOutcome.Searching], rig.Outcomes);

        // J1 is ready for M3 at 3 + 6, but M3 only at 12. J2 is ready for M4 at 4 + 7.
        Assert.Equal("M1@3 M3@12 / M2@4 M4@11", rig.Finish());
    }

    [Theory]
    [InlineData("M1")]
    [InlineData("M2")]
    public void A_repair_of_a_machine_that_is_up_does_nothing(string busyOrIdle)
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");

        rig.Repair(busyOrIdle, at: 1);

        Assert.Equal("", rig.EventsAt(1));
        Assert.Empty(rig.Outcomes);
        Assert.Equal("M1@0 M2@4", rig.Finish());
    }

    [Fact]
    public void An_early_repair_gives_the_freed_time_to_the_plan_and_cuts_the_fault_short()
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4");
        rig.Break("M1", at: 1, repair: 10);
        Assert.Equal("M1@11 M2@15", rig.Starts);

        rig.Repair("M1", at: 3);

        Assert.Equal("M1@3 M2@7", rig.Starts);
        Assert.Equal((RescheduleCause.EarlyRepair, RescheduleOutcome.Searching), (rig.Run.Reschedules[^1].Cause, rig.Run.Reschedules[^1].Outcome));
        Assert.Equal([new Fault(1, "M1", 1, 3 - 1)], rig.Snapshot.Faults);
        Assert.Equal("M1@3 M2@7", rig.Finish());
        Assert.Equal(1, rig.Snapshot.Machines[0].Repairs);
    }

    [Fact]
    public void An_early_repair_cuts_only_the_open_faults_of_its_own_machine()
    {
        var rig = new Rig(Shop("M1:4 M2:3"), "M1@0 M2@4", ("M1", 1, 10), ("M1", 2, 0.5), ("M1", 3, 20), ("M2", 3, 20));

        rig.Repair("M1", at: 5);

        Assert.Equal([5 - 1, 0.5, 5 - 3, 20], rig.Snapshot.Faults.Select(fault => fault.Repair));
    }

    [Fact]
    public void Operations_of_length_0_start_and_end_in_rounds_of_one_instant()
    {
        var rig = new Rig(Shop("M1:2 M2:0 M1:0 M2:3"), "M1@0 M2@2 M1@2 M2@2");

        rig.Finish();

        Assert.Equal("Ended M1, Started M2, Ended M2, Started M1, Ended M1, Started M2", rig.EventsAt(2));
        Assert.Equal(2 + 3, rig.Snapshot.Time);
    }

    [Fact]
    public void An_operation_of_length_0_waits_for_a_machine_that_is_down() =>
        Assert.Equal("M1@0 M2@6 M1@6", new Rig(Shop("M1:2 M2:0 M1:1"), "M1@0 M2@2 M1@2", ("M2", 1, 5)).Finish());

    [Fact]
    public void A_shop_whose_work_takes_no_time_finishes_at_0()
    {
        var snapshot = new Rig(Shop("M1:0 M1:0", "M1:0"), "M1@0 M1@0 / M1@0").Snapshot;

        Assert.Equal((RunState.Finished, 0), (snapshot.State, snapshot.Time));
    }

    [Theory]
    [InlineData(1, "M1@3 M1@7")] // the first visit is lost
    [InlineData(4, "M1@0 M1@6")] // between the two, nothing is
    [InlineData(5, "M1@0 M1@7")] // the second is lost, and the first stays done
    public void A_job_that_visits_one_machine_twice_in_a_row_loses_only_the_visit_that_is_running(double faultAt, string executed) =>
        Assert.Equal(executed, new Rig(Shop("M1:4 M1:3"), "M1@0 M1@4", ("M1", faultAt, 2)).Finish());
}
