using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>
/// An operation joins the latest load of its machine if it is of that family, has room in it, is there by its start and takes no longer.
/// Otherwise it opens the next one. So a load waits for an operation only if that is placed first.
/// </summary>
internal sealed class LoadRule(Shop shop)
{
    private readonly Load[] latest = new Load[shop.Machines.Length];
    private readonly Load[] before = new Load[shop.Operations.Length];

    /// <param name="freeAt">The machine's. A hold beyond the load's end closes it.</param>
    public Slot? Joined(int operation, Alternative mode, SimTime ready, SimTime freeAt)
    {
        var (load, step) = (latest[mode.Machine], shop.Operations[operation]);
        return load.Size > 0 && load.End == freeAt && ready <= load.Start && load.Family == step.Family && mode.Duration <= load.Work
            && shop.Machines[mode.Machine].Takes(load.Size + step.Size)
            ? new Slot(mode.Machine, load.Start, load.End)
            : null;
    }

    public void Place(int operation, in Slot slot, SimTime work)
    {
        var (load, step) = (before[operation] = latest[slot.Machine], shop.Operations[operation]);
        latest[slot.Machine] = load.Size > 0 && (load.Start, load.End) == (slot.Start, slot.End)
            ? load with { Size = load.Size + step.Size }
            : new Load(slot.Start, slot.End, work, step.Family, step.Size);
    }

    public void Remove(int operation, int machine) => latest[machine] = before[operation];

    /// <summary>Whether other work would seem to be part of the latest load, which can happen only if both take no time.</summary>
    public bool Coincides(in Slot slot) => latest[slot.Machine] is { Size: > 0 } load && (load.Start, load.End) == (slot.Start, slot.End);

    private readonly record struct Load(SimTime Start, SimTime End, SimTime Work, int Family, double Size);
}
