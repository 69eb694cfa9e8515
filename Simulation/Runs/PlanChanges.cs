using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>What a new plan tells the floor to do differently.</summary>
internal static class PlanChanges
{
    public static List<MovedOperation> Moves(Floor floor, Schedule old, Schedule plan) =>
    [
        .. from operation in plan.Order
           where old.Slots[operation].IsPlanned && plan.Slots[operation].Machine != old.Slots[operation].Machine
           let was = old.Slots[operation].ToOperation(floor.Shop, operation)
           let now = plan.Slots[operation].ToOperation(floor.Shop, operation)
           select new MovedOperation(now.Job, now.Index, was.Machine, now.Machine, was.Start, now.Start),
    ];

    /// <summary>The machines whose next operation was to start within two mean operations, and is now another.</summary>
    /// <param name="waiting">The old plan, shifted to fit what has happened.</param>
    public static List<MachineSwitch> Switches(Floor floor, Schedule old, Schedule waiting, Schedule plan, SimTime now)
    {
        var (shop, soon) = (floor.Shop, now + floor.Shop.MeanOperationTime + floor.Shop.MeanOperationTime);
        var (before, after) = (waiting.FirstOnEachMachine(shop.Machines.Length, floor.IsOpen), plan.FirstOnEachMachine(shop.Machines.Length, floor.IsOpen));
        return
        [
            .. from machine in Enumerable.Range(0, before.Length)
               let was = before[machine]
               let next = after[machine]
               where was != next && was != Floor.None && old.Slots[was].IsPlanned && old.Slots[was].Start <= soon
               let reason = plan.Slots[was].Machine != machine ? SwitchReason.Moved
                   : !floor.IsWaiting(was) && plan.Slots[next].Start < waiting.Slots[was].Start ? SwitchReason.NotReady
                   : SwitchReason.LessUrgent
               select new MachineSwitch(shop.Machines[machine].Id, JobOf(was), next == Floor.None ? null : JobOf(next), reason),
        ];

        string JobOf(int operation) => shop.Jobs[shop.JobOf(operation)].Id;
    }
}
