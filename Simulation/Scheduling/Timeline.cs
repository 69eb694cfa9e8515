using System.Runtime.InteropServices;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling;

/// <summary>
/// A plan that grows by one operation at a time, each after all that its job and its machine already have. The
/// shop's rules of timing stand here, so a policy that builds on it keeps them without knowing them.
/// </summary>
internal sealed class Timeline
{
    private readonly PetriNet net;
    private readonly Shop shop;
    private readonly Slot[] slots;
    private readonly int[] order;
    private readonly int[] next;
    private readonly SimTime[] jobFreeAt;
    private readonly SimTime[] machineFreeAt;
    private readonly int[] jobAt;
    private readonly int[] family;
    private int placed;

    public Timeline(Problem problem)
    {
        (net, shop) = (problem.Net, problem.Shop);
        (slots, order) = (new Slot[shop.Operations.Length], new int[shop.Operations.Length]);
        (next, jobFreeAt, machineFreeAt) = ([.. problem.FirstOpen], [.. problem.JobFreeAt], [.. problem.MachineFreeAt]);
        (jobAt, family) = ([.. problem.JobAt], [.. problem.MachineFamily]);
        foreach (var operation in problem.Current?.Order ?? [])
        {
            if (operation < next[shop.JobOf(operation)])
            {
                slots[operation] = problem.Current!.Slots[operation];
                order[placed++] = operation;
            }
        }
    }

    public bool IsComplete => placed == order.Length;

    /// <summary>The job's first operation that is not placed yet, or -1 if there is none.</summary>
    public int NextOf(int job) => next[job] > shop.LastOperationOf(job) ? -1 : next[job];

    public SimTime JobFreeAt(int job) => jobFreeAt[job];

    public SimTime MachineFreeAt(int machine) => machineFreeAt[machine];

    /// <summary>Where a job's next operation would lie on this machine, as early as it can.</summary>
    public Slot Try(int operation, int machine, SimTime notBefore = default)
    {
        if (!shop.IsPlain)
        {
            return TryWithConstraints(operation, machine, notBefore);
        }

        var start = SimTime.Max(SimTime.Max(jobFreeAt[shop.JobOf(operation)], machineFreeAt[machine]), notBefore);
        return new Slot(machine, start, start + net.Duration(operation, machine));
    }

    /// <param name="slot">As <see cref="Try"/> gave it, with nothing placed on its machine since.</param>
    public void Place(int operation, in Slot slot)
    {
        var job = shop.JobOf(operation);
        jobFreeAt[job] = machineFreeAt[slot.Machine] = slot.End;
        next[job] = operation + 1;
        order[placed++] = operation;
        slots[operation] = slot;
        if (!shop.IsPlain)
        {
            (jobAt[job], family[slot.Machine]) = (slot.Machine, shop.Operations[operation].Family);
        }
    }

    /// <summary>Ends the timeline's use: the schedule takes over its arrays.</summary>
    public Schedule ToSchedule() => new(ImmutableCollectionsMarshal.AsImmutableArray(slots), ImmutableCollectionsMarshal.AsImmutableArray(order));

    private Slot TryWithConstraints(int operation, int machine, SimTime notBefore)
    {
        var (job, calendar) = (shop.JobOf(operation), shop.Machines[machine].Calendar);
        var setup = shop.SetupTime(machine, family[machine], operation);
        var arrival = jobFreeAt[job] + shop.TransportTime(jobAt[job], machine);
        var start = calendar.NextOpen(SimTime.Max(SimTime.Max(arrival, calendar.EndOf(machineFreeAt[machine], setup)), notBefore));
        return new Slot(machine, start, calendar.EndOf(start, net.Duration(operation, machine)))
        {
            SetupLead = start - calendar.LatestStart(start, setup),
        };
    }
}
