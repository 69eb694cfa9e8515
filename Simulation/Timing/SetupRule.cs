using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>A machine is changed to an operation's family first. That needs only the machine, and is done just in time.</summary>
internal sealed class SetupRule(Shop shop, StartState start)
{
    private readonly int[] family = [.. start.MachineFamily];

    // By operation: what its machine was set up for before it.
    private readonly int[] familyBefore = new int[start.IsOpen.Length];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime WorkFor(int operation, int machine) => shop.SetupTime(machine, family[machine], operation);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int operation, int machine) => (familyBefore[operation], family[machine]) = (family[machine], shop.Operations[operation].Family);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation, int machine) => family[machine] = familyBefore[operation];

    public int FamilyOf(int machine) => family[machine];

    public void Reset() => start.MachineFamily.CopyTo(family);
}
