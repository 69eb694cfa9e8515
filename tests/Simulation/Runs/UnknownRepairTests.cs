using System.Text.Json;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

public class UnknownRepairTests
{
    // The mean operation takes 4, and with no variance so does the mean repair.
    private static readonly RunSetup Setup = new(Shop("M1:4"), new RunSettings(), new FailureSettings { G2 = 0, HideRepairs = true }) { Clock = new(ClockMode.Real) };

    // Down from 1 with an estimate of 2. Each new one adds half of the time so far, or of the mean repair if that is longer.
    [Fact]
    public void A_fault_with_no_known_end_is_estimated_anew_until_it_is_reported_repaired()
    {
        var rig = new Rig(Setup, "M1@0");
        rig.Run.Break(At(1), new FaultRequest("M1", 2, UntilRepaired: true));

        rig.AdvanceTo(8);
        Assert.Equal([3 + 2, 5 + 2, 7 + 3], rig.Events.Where(happening => happening.Kind == EventKind.Estimated).Select(happening => happening.Until!.Value));
        Assert.Equal(("M1:10-14", true, null), (rig.Work, rig.Snapshot.Machines[0].Estimated, rig.Snapshot.Faults[0].Repair));

        rig.Repair("M1", at: 9);
        Assert.Equal(("M1:9-13", null, 8), (rig.WorkDone(), rig.Snapshot.Machines[0].Estimated, rig.Snapshot.Faults[0].Repair));
    }

    [Fact]
    public void Two_hidden_repairs_look_alike_until_the_shorter_ends()
    {
        var (shorter, longer) = (Hidden(repair: 7), Hidden(repair: 30));

        foreach (var instant in new[] { 1, 4, 5, 7.5, 7.999 })
        {
            Assert.Equal(Seen(shorter, instant), Seen(longer, instant));
        }

        Assert.Equal(("M1:8-12", "M1:31-35"), (shorter.WorkDone(), longer.WorkDone()));
        Assert.Equal((7, 30), (shorter.Snapshot.Faults[0].Repair, longer.Snapshot.Faults[0].Repair));

        static Rig Hidden(double repair) => new(Setup with { Script = [new Failure(0, At(1), At(repair)) { IsDrawn = true }] }, "M1@0");

        static string Seen(Rig rig, double instant)
        {
            rig.AdvanceTo(instant);
            return JsonSerializer.Serialize(new { rig.Snapshot, rig.Events });
        }
    }

    [Fact]
    public void Virtual_time_stands_still_in_the_end_and_goes_on_after_the_report()
    {
        var rig = new Rig(Setup with { Clock = new(ClockMode.Virtual) }, "M1@0");
        rig.Run.Break(At(1), new FaultRequest("M1", UntilRepaired: true));

        RunOn();
        Assert.True(rig.Run.WaitsForReport);
        Assert.Equal(8, rig.Causes.Count(cause => cause == RescheduleCause.RepairOverdue));

        var reported = rig.Run.Now;
        rig.Run.Repair(reported, 0);
        RunOn();
        Assert.Equal((true, reported + At(4)), (rig.Run.IsFinished, rig.Run.Now));

        void RunOn()
        {
            for (var turn = 0; turn < 100; turn++)
            {
                rig.Run.ConcludeSearch(rig.Run.Now, rig.Run.WantedSearch ?? -1, result: null);
                rig.Run.Step();
            }
        }
    }

    [Fact]
    public void An_end_stays_unknown_after_its_fault_has_left_the_list()
    {
        var rig = new Rig(Setup with { FaultsKept = 1 }, "M1@0");
        rig.Run.Break(At(1), new FaultRequest("M1", UntilRepaired: true));

        rig.Break("M1", at: 2, repair: 9);
        Assert.True(rig.Snapshot.Machines[0].Estimated);

        rig.Repair("M1", at: 3);
        Assert.Equal([new Fault(2, "M1", At: 2, Repair: 1)], rig.Snapshot.Faults);
    }
}
