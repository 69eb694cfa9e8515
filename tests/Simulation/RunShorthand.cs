using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Simulation.Tests;

/// <summary>Gives a run its commands in fewer words.</summary>
internal static class RunShorthand
{
    public static Fault Break(this Run run, SimTime at, FaultRequest request) => run.Take(at, new RunCommand.Break(request))!;

    public static Fault Break(this Run run, SimTime at, int machine, SimTime? repair, bool untilRepaired = false) =>
        run.Break(at, new FaultRequest(run.Shop.Machines[machine].Id, repair?.Units, untilRepaired));

    public static void Repair(this Run run, SimTime at, int machine) => run.Take(at, new RunCommand.Repair(run.Shop.Machines[machine].Id));

    public static void Apply(this Run run, SimTime at, Intervention intervention) => run.Take(at, new RunCommand.Intervene(intervention));

    public static void CancelJob(this Run run, SimTime at, string job) => run.Apply(at, new Intervention.CancelOrder(job));

    public static void Reschedule(this Run run, SimTime at) => run.Take(at, new RunCommand.Reschedule());

    public static void SetClock(this Run run, SimTime at, ClockSettings clock) => run.Take(at, new RunCommand.SetClock(clock));

    public static Fault? Report(this Run run, SimTime at, MachineReport report) => run.Take(at, new RunCommand.Report(report));
}
