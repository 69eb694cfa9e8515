using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Shadow;

/// <summary>
/// Fires a start that the floor has reported. Nobody reports trips and setups, so the start proves that they are over: one
/// under way is cut short, and one that the plan did not foresee takes no time.
/// </summary>
internal static class ReportedStart
{
    /// <summary>Gives the plan with the operation where and when it really began.</summary>
    public static Schedule Fire(Floor floor, Recorder recorder, Dispatcher dispatcher, int operation, int machine, SimTime at)
    {
        var (job, plan) = (floor.Shop.JobOf(operation), dispatcher.Plan);
        foreach (var link in floor.LinksInto(operation))
        {
            BringWorkpiece(floor, recorder, link, machine, at);
        }

        if (!floor.Shop.Machines[machine].IsShared)
        {
            SetUp(floor, recorder, operation, machine, at);
        }

        dispatcher.Tools?.TryEquipToStart(operation, machine, at);
        recorder.Work.EndBy(floor.Shop.Machines[machine].Id, floor.Shop.Jobs[job].Id, at);
        floor.AsOf(machine, at, () =>
        {
            if (floor.Shop.Machines[machine].IsShared)
            {
                floor.ReadyMachine(machine, at);
                dispatcher.Loads!.Resume(machine, at);
                dispatcher.Loads.Start(operation, machine, at, realWork: null);
            }
            else
            {
                recorder.Fired(floor.TryStart(operation, machine, at, realWork: null), at);
            }
        });
        var slot = new Slot(machine, at, floor.EndsOf(operation, machine).Expected);
        plan = plan with
        {
            Slots = plan.Slots.SetItem(operation, slot == plan.Slots[operation] with { SetupLead = default } ? plan.Slots[operation] : slot),
            Order = [.. plan.Order.OrderBy(other => other == operation ? 1 : floor.IsOpen(other) ? 2 : 0)],
        };
        return plan.WithRun(operation, slot.End, floor.Crews?[machine] ?? (plan.CrewOf(operation).IsEmpty ? null : new Crew([])));
    }

    private static void BringWorkpiece(Floor floor, Recorder recorder, int link, int machine, SimTime at)
    {
        if (floor.ArrivalOn(link) != SimTime.Never)
        {
            floor.ReadyWorkpiece(link, at);
            recorder.Fired(floor.Arrive(link, at), at);
        }

        floor.ReadyWorkpiece(link, at);
        if (floor.Marking.TransportNeeded(link, machine) > SimTime.Zero)
        {
            var depart = floor.Depart(link, machine, at);
            floor.ReadyWorkpiece(link, at);
            recorder.Departed(depart, at);
            recorder.Fired(floor.Arrive(link, at), at);
        }
    }

    private static void SetUp(Floor floor, Recorder recorder, int operation, int machine, SimTime at)
    {
        floor.ReadyMachine(machine, at);
        if (floor[machine].Duty == Duty.Setup)
        {
            recorder.Fired(floor.End(machine, at), at);
        }

        if (floor.Marking.SetupNeeded(operation, machine) > SimTime.Zero)
        {
            var setUp = Floor.None;
            floor.AsOf(machine, at, () => setUp = floor.SetUp(operation, machine, at));
            floor.ReadyMachine(machine, at);
            recorder.SetupStarted(setUp, operation, at);
            recorder.Fired(floor.End(machine, at), at);
        }
    }
}
