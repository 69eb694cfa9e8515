using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;

namespace PetNMA.Simulation.Runs;

/// <summary>Works out when machines that wear only while busy will fail, as they start and stop.</summary>
internal sealed class BusyWear(Floor floor, FailureSource failures)
{
    private readonly Agenda agenda = new(floor.Shop.Machines.Length);

    public SimTime NextAt => agenda.NextAt;

    public SimTime BusyTimeOf(int machine, SimTime now) =>
        floor[machine].Tally.BusyTime + (floor.StateOf(machine) is MachineState.Busy or MachineState.Setup ? now - floor[machine].Tally.Since : SimTime.Zero);

    public void Enter(int machine)
    {
        var (view, at) = (floor[machine], SimTime.Never);
        if (view.Duty is Duty.Work or Duty.Setup && failures.BusyWearOf(machine) is { } failure)
        {
            at = floor.HoursOf(machine).EndOf(view.Tally.Since, failure.At - view.Tally.BusyTime);
        }

        agenda.Set(machine, at, Step.End);
    }

    public Failure? TakeDue(SimTime now) => agenda.IsNext(now, Step.End, out var machine) ? failures.TakeBusyWear(machine) : null;
}
