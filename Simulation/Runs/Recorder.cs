using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Writes what happens in a run as numbered events that name things by id. Events hold nothing from the wall clock, so
/// one seed gives one journal. With no journal, events are only counted.
/// </summary>
internal sealed class Recorder(PetriNet net, long lastSequence, Action<RunEvent>? journal)
{
    public long Sequence { get; private set; } = lastSequence;

    public void Record(SimTime now, RunEvent happening)
    {
        Sequence++;
        journal?.Invoke(happening with { Sequence = Sequence, Time = now.Units });
    }

    public void Fired(int transition, SimTime now)
    {
        if (journal is null)
        {
            Sequence++;
            return;
        }

        Record(now, Describe(transition));
    }

    public void Failed(int transition, Fault fault, SimTime now)
    {
        var firing = transition == Floor.None ? new RunEvent { Kind = EventKind.Failed } : Describe(transition);
        Record(now, firing with { Machine = fault.Machine, Fault = fault.Id, Repair = fault.Repair });
    }

    public void Drawn(Failure failure, SimTime now) => Record(now, new RunEvent
    {
        Kind = EventKind.Drawn,
        Machine = net.Shop.Machines[failure.Machine].Id,
        At = failure.At.Units,
        Repair = failure.Repair.Units,
    });

    /// <summary>Records the event with the operations in which the plan differs from the old one.</summary>
    public void PlanChanged(RunEvent happening, Schedule? old, Schedule plan, SimTime now)
    {
        if (journal is null)
        {
            Sequence++;
            return;
        }

        // In the plan's order, which times alone do not give for operations of length 0.
        PlannedOperation[] changed =
        [
            .. plan.Order
                .Where(operation => plan.Slots[operation] != old?.Slots[operation])
                .Select(operation => plan.Slots[operation].ToOperation(net.Shop, operation)),
        ];
        Record(now, happening with { Operations = changed });
    }

    private RunEvent Describe(int transition)
    {
        var (node, shop) = (net.Transitions[transition], net.Shop);
        return new RunEvent
        {
            Kind = node.Kind switch
            {
                TransitionKind.Start => EventKind.Started,
                TransitionKind.End => EventKind.Ended,
                TransitionKind.Repair => EventKind.Repaired,
                _ => EventKind.Failed,
            },
            Transition = NetIds.OfTransition(net, transition),
            Machine = shop.Machines[node.Machine].Id,
            Job = node.Operation < 0 ? null : shop.Jobs[shop.JobOf(node.Operation)].Id,
            Index = node.Operation < 0 ? null : shop.IndexOf(node.Operation),
        };
    }
}
