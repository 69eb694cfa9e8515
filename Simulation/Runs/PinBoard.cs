using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>What the operator has told the plan to keep. A pin goes when its operation ends or its time has passed.</summary>
internal sealed class PinBoard(Floor floor)
{
    private (ImmutableList<Pin>? Pins, Shop? Shop, ImmutableDictionary<int, int> Machines) resolved = (null, null, ImmutableDictionary<int, int>.Empty);

    public ImmutableList<Pin> Pins { get; private set; } = [];

    /// <summary>All that starts before this instant stays as it is planned.</summary>
    public SimTime FrozenUntil => SimTime.FromUnits(Pins.Find(pin => pin.Until is not null)?.Until ?? 0);

    /// <summary>Operation to machine, worked out again only when the pins or the shop's numbers have changed.</summary>
    public ImmutableDictionary<int, int> Machines
    {
        get
        {
            if (resolved.Pins != Pins || resolved.Shop != floor.Shop)
            {
                resolved = (Pins, floor.Shop, Pins.Where(pin => OperationOf(pin) is not null)
                    .ToImmutableDictionary(pin => OperationOf(pin)!.Value, pin => floor.Shop.FindMachine(pin.Machine!)!.Value));
            }

            return resolved.Machines;
        }
    }

    public void Restore(ImmutableList<Pin> saved) => Pins = saved;

    /// <summary>Takes the place of an older pin of the same operation, or of an older stretch of time.</summary>
    public void Add(Pin pin) => Pins = Pins.RemoveAll(old => (old.Job, old.Index) == (pin.Job, pin.Index)).Add(pin);

    public Pin? Remove(string? job, int? index)
    {
        var pin = Pins.Find(old => (old.Job, old.Index) == (job, index));
        Pins = pin is null ? Pins : Pins.Remove(pin);
        return pin;
    }

    /// <summary>Releases the pins to a machine that may never come back.</summary>
    public List<Pin> ReleaseFrom(string machine) => Release(pin => pin.Machine == machine && OperationOf(pin) is { } operation && floor.IsOpen(operation));

    /// <summary>Releases the frozen stretch if the plan could not keep it.</summary>
    public List<Pin> ReleaseIfBroken(Schedule before, Schedule after)
    {
        var until = FrozenUntil;
        var isBroken = until > SimTime.Zero && before.Slots.Zip(after.Slots).Index().Any(entry => entry.Item is var (was, now)
            && floor.IsOpen(entry.Index) && was.Start < until && (was.Machine, was.Start) != (now.Machine, now.Start));
        return isBroken ? Release(pin => pin.Until is not null) : [];
    }

    public void DropSpent(SimTime now)
    {
        if (!Pins.IsEmpty)
        {
            Pins = Unspent(now);
        }
    }

    // Apart from its caller, which every round passes through and which would otherwise allocate the closure.
    private ImmutableList<Pin> Unspent(SimTime now) => Pins.RemoveAll(pin => pin.Until is { } until
        ? until <= now.Units
        : OperationOf(pin) is not { } operation || floor.IsDone(operation));

    private List<Pin> Release(Predicate<Pin> isImpossible)
    {
        List<Pin> released = [.. Pins.FindAll(isImpossible)];
        Pins = Pins.RemoveAll(isImpossible);
        return released;
    }

    private int? OperationOf(Pin pin) =>
        pin is { Job: { } id, Index: { } index } && floor.Shop.FindJob(id) is { } job ? floor.Shop.FindOperation(job, index) : null;
}
