using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Saving;

/// <summary>One operation on a shared machine. Its times are those of <see cref="SavedMachine"/>.</summary>
internal readonly record struct SavedShare(int Operation, bool IsSuspended, SimTime ReadyAt, SimTime ExpectedEnd, SimTime WorkLeft, SimTime ExpectedWorkLeft);

/// <param name="AwaySince">Null while they are there.</param>
/// <param name="Machine">Where they are, or -1.</param>
internal readonly record struct SavedWorker(SimTime? AwaySince, int Machine);

/// <summary>The tokens of workers and tools. The free tools are those that no operation has.</summary>
/// <param name="Equipped">The operations that have their tools and are not running.</param>
internal sealed record SavedResources(ImmutableArray<SavedWorker> Workers, ImmutableArray<int> Equipped)
{
    /// <summary>Null for a net without them.</summary>
    public static SavedResources? Of(Floor floor) => !floor.Net.HasResources ? null : new(
        [.. floor.Shop.Workers.Select((_, worker) => new SavedWorker(floor.AwaySince(worker), floor.Index.MachineOf(worker)))],
        [.. Enumerable.Range(0, floor.Shop.Operations.Length).Where(floor.Marking.IsEquipped)]);

    public static ImmutableArray<SavedShare> LoadOn(Floor floor, int machine) =>
    [
        .. from operation in floor.Index.LoadOn(machine) ?? []
           let ends = floor.EndsOf(operation, machine)
           let stopped = floor.Marking.InterruptionOf(operation)
           select stopped is { } left
               ? new SavedShare(operation, true, default, default, left.WorkLeft, left.ExpectedWorkLeft)
               : new SavedShare(operation, false, ends.Real, ends.Expected, default, default),
    ];

    public void PutInto(Marking marking, ImmutableArray<SavedMachine> machines)
    {
        var net = marking.Net;
        marking.PutResources();
        foreach (var (worker, (awaySince, machine)) in Workers.Index())
        {
            if (awaySince is not null || machine != Floor.None)
            {
                marking.Fire(awaySince is null ? net.Attend(worker, machine) : net.ClockOut(worker), awaySince ?? SimTime.Zero);
            }
        }

        foreach (var operation in Equipped)
        {
            marking.Fire(net.TakeTools(operation), SimTime.Zero);
        }

        foreach (var (machine, saved) in machines.Index())
        {
            foreach (var share in saved.Load)
            {
                Put(marking, machine, share);
            }

            foreach (var running in saved.Running.Where(operation => net.HoldsTools(operation, machine)))
            {
                marking.Fire(net.TakeTools(running), SimTime.Zero);
                marking.Put(net.EquippedPlace(running), SimTime.Never);
            }
        }
    }

    private static void Put(Marking marking, int machine, SavedShare share)
    {
        marking.PutOperationAt(share.Operation, machine);
        if (share.IsSuspended)
        {
            marking.Interrupt(share.Operation, new Interruption(machine, share.WorkLeft, share.ExpectedWorkLeft));
            return;
        }

        var place = marking.Net.PlaceOf(marking.Net.Start(share.Operation, machine));
        marking.Put(place, share.ReadyAt);
        marking.Hold(place, share.ReadyAt, share.ExpectedEnd);
        marking.PutInLoad(share.Operation, machine);
    }
}
