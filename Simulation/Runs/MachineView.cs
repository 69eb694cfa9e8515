using PetNMA.Simulation.Nets;

namespace PetNMA.Simulation.Runs;

/// <summary>What a machine's firings add up to. The times cover what came before <see cref="Since"/>.</summary>
/// <param name="Overdue">How many estimates of its present repair have passed.</param>
internal record struct MachineTally(SimTime Since, SimTime BusyTime, SimTime DownTime, SimTime OffTime, int Failures, int Repairs, int Overdue);

/// <summary>One machine as the marking shows it, at the moment when a property is read.</summary>
internal readonly struct MachineView(Floor floor, int machine)
{
    public Duty Duty => floor.Index.DutyOf(machine);

    public bool IsOff => floor.Marking.IsOff(machine);

    /// <summary>The operation that it works on, or will resume; otherwise <see cref="Floor.None"/>.</summary>
    public int Operation => floor.Index.OperationOn(machine);

    /// <summary>All that it works on or will resume. Only a shared machine has more than one, and then no <see cref="Operation"/>.</summary>
    public IReadOnlyList<int> Operations => floor.Index.LoadOn(machine) ?? (Operation == Floor.None ? [] : [Operation]);

    /// <summary>Of its work, its setup or its repair. In a load each operation has its own.</summary>
    public SimTime ExpectedEnd => floor.Marking.ExpectedAt(floor.Index.PlaceOf(machine));

    public bool IsSuspended => Operation != Floor.None && Duty != Duty.Work;

    /// <summary>Of the operation that waits to resume.</summary>
    public Interruption Interruption => floor.Marking.InterruptionOf(Operation).GetValueOrDefault();

    public MachineTally Tally => floor.Tallies[machine];
}
