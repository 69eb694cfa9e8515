using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Scheduling;

public class ProblemTests
{
    private static readonly Schedule Best = Plan(WorkedExample, "M1@0 M3@6 / M2@0 M4@7");

    // At 2 both jobs are in their first operations, and M3 goes down until 20.
    private static readonly Problem AfterFault = Remaining(now: 2, firstOpen: [1, 3], thirdMachineUpAt: 20);

    [Fact]
    public void Jobs_and_machines_are_free_after_their_running_work_their_repair_or_now()
    {
        Assert.Equal([6.0, 7], Enumerable.Range(0, 2).Select(job => AfterFault.JobFreeAt(job).Units));
        Assert.Equal([6.0, 7, 20, 2], AfterFault.MachineFreeAt.Select(time => time.Units));
        Assert.Equal([false, true, false, true], Enumerable.Range(0, 4).Select(AfterFault.IsOpen));
        Assert.Equal("M1@0 M3@20 / M2@0 M4@7", Starts(WorkedExample, AfterFault.Current!));
        Assert.Same(Best, AfterFault.Previous);
    }

    [Fact]
    public void A_finished_job_keeps_its_end_and_an_interrupted_one_is_free_now()
    {
        var problem = Remaining(now: 13, firstOpen: [1, 4], thirdMachineUpAt: 20);

        Assert.Equal([13.0, 12], Enumerable.Range(0, 2).Select(job => problem.JobFreeAt(job).Units));
        Assert.Equal(1, problem.OpenCount);
    }

    [Theory]
    [InlineData(7, 2, 7)]
    [InlineData(7.001, 1, 12)]
    public void Holding_fixes_what_starts_before_the_instant_and_remembers_the_repair(double until, int open, double fourthMachineFreeAt)
    {
        var held = AfterFault.HeldUntil(At(until));

        Assert.Equal((open, At(20), At(fourthMachineFreeAt)), (held.OpenCount, held.MachineFreeAt[2], held.MachineFreeAt[3]));
        Assert.Same(Best, held.Previous);
    }

    [Theory]
    [InlineData("M1@0 M4@2 / M2@0 M4@10", "M1@0 M4@6 / M2@0 M4@14")] // 19 once fitted, against 28 by waiting
    [InlineData("M1@0 M4@21 / M2@0 M4@7", "M1@0 M3@20 / M2@0 M4@7")] // 29
    public void A_warm_start_is_fitted_and_taken_only_if_better(string offered, string taken) =>
        Assert.Equal(taken, Starts(WorkedExample, AfterFault.WarmedBy(AfterFault, Plan(WorkedExample, offered)).Current!));

    private static Problem Remaining(double now, int[] firstOpen, double thirdMachineUpAt) => Problem.Remaining(
        new PetriNet(WorkedExample), new Objective(ObjectiveKind.Makespan), Best, At(now), Before(WorkedExample, firstOpen), [default, default, At(thirdMachineUpAt), default]);
}
