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

    /// <summary>A setup with a crew, tools or a time of its own stands or falls with its operation, since a plan has no place for it alone.</summary>
    private bool SetupIsPartOfWork => Shop.Uses(Timeline.Resources | ShopFeatures.OwnSetups);

    public Problem ToProblem(Objective objective)
    {
        var machineUpAt = new SimTime[Shop.Machines.Length];
        machineUpAt[Machine] = At + Repair;
        var first = Problem.FromStart(new PetriNet(Shop, withFailures: false), objective);
        var start = first.Start.After(Shop, Plan, At, operation => Stands(Plan.Slots[operation]), machineUpAt, keepsSetups: !SetupIsPartOfWork);
        return (first with { Start = start }).StartingFrom(Plan) with { Previous = Plan };
    }

    /// <summary>It is done, or under way on a machine that still works.</summary>
    private bool Stands(Slot slot) => slot.End <= At || ((SetupIsPartOfWork ? slot.SetupStart : slot.Start) < At && slot.Machine != Machine);
}
