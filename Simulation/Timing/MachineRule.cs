using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Timing;

/// <summary>A machine does one operation at a time, in the order in which they are placed.</summary>
internal readonly struct MachineRule(StartState start)
{
    private readonly SimTime[] freeAt = [.. start.MachineFreeAt];

    // By operation: when its machine was free for it.
    private readonly SimTime[] freeBefore = new SimTime[start.IsOpen.Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime FreeAt(int machine) => freeAt[machine];

    public SimTime FreeBefore(int operation) => freeBefore[operation];

    public void Hold(int machine, SimTime until) => freeAt[machine] = SimTime.Max(freeAt[machine], until);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int operation, in Slot slot) => (freeBefore[operation], freeAt[slot.Machine]) = (freeAt[slot.Machine], slot.End);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation, in Slot slot) => freeAt[slot.Machine] = freeBefore[operation];

    public void Reset() => start.MachineFreeAt.CopyTo(freeAt);
}
