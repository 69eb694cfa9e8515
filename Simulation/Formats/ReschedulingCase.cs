using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Formats;

/// <summary>A valid plan of a shop, and the fault that upsets it.</summary>
internal sealed record ReschedulingCase(Shop Shop, Schedule Plan, ObjectiveKind? Objective, int Machine, SimTime At, SimTime Repair)
{
    public IReadOnlyList<ObjectiveKind> TieBreakers { get; init; } = [];

    public Problem ToProblem(Objective objective)
    {
        var machineUpAt = new SimTime[Shop.Machines.Length];
        machineUpAt[Machine] = At + Repair;
        return Problem.Remaining(new PetriNet(Shop, withFailures: false), objective, Plan, At, operation => Stands(Plan.Slots[operation]), machineUpAt);
    }

    /// <summary>It is done, or under way on a machine that still works.</summary>
    private bool Stands(Slot slot) => slot.End <= At || (slot.Start < At && slot.Machine != Machine);
}
