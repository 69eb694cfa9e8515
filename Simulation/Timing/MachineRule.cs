using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Timing;

/// <summary>A machine does one operation at a time, in the order in which they are placed.</summary>
internal readonly struct MachineRule(StartState start)
{
    private readonly Tenure[] last = new Tenure[start.MachineFreeAt.Length];
    private readonly Tenure[] before = GC.AllocateUninitializedArray<Tenure>(start.IsOpen.Length);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public SimTime FreeAt(int machine) => last[machine].End;

    public bool IsUntouched(int machine) => last[machine].Operation == Timeline.None;

    /// <summary>What a placed operation followed on its machine.</summary>
    public Tenure Before(int operation) => before[operation];

    public void Hold(int machine, SimTime until) => last[machine].End = SimTime.Max(last[machine].End, until);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int operation, int machine, SimTime end)
    {
        ref var tenure = ref last[machine];
        before[operation] = new Tenure(tenure.Operation, tenure.End);
        (tenure.Operation, tenure.End) = (operation, end);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation, int machine) => last[machine] = before[operation];

    public void Reset()
    {
        for (var machine = 0; machine < last.Length; machine++)
        {
            last[machine] = new Tenure(Timeline.None, start.MachineFreeAt[machine]);
        }
    }

    internal record struct Tenure(int Operation, SimTime End);
}
