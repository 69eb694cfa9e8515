using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Runs;

/// <summary>A run's latest faults, and the work that they destroyed.</summary>
internal sealed class FaultLog(int capacity)
{
    public int Count { get; private set; }

    public ImmutableList<Fault> Faults { get; private set; } = [];

    public ImmutableList<LostAttempt> Interrupted { get; private set; } = [];

    public Fault Add(string machine, SimTime now, SimTime repair, PlannedOperation? interrupted)
    {
        var fault = new Fault(++Count, machine, now.Units, repair.Units);
        Faults = Faults.Add(fault);
        if (interrupted is not null)
        {
            Interrupted = Interrupted.Add(new LostAttempt(fault.Id, interrupted.Job, interrupted.Index, machine, interrupted.Start, now.Units));
        }

        if (Faults.Count > capacity)
        {
            Interrupted = Interrupted is [var oldest, ..] && oldest.Fault == Faults[0].Id ? Interrupted.RemoveAt(0) : Interrupted;
            Faults = Faults.RemoveAt(0);
        }

        return fault;
    }

    /// <summary>Ends now every fault of the machine that would have lasted longer.</summary>
    public void CutShort(string machine, SimTime now)
    {
        foreach (var (position, fault) in Faults.Index())
        {
            var lasted = (now - SimTime.FromUnits(fault.At)).Units;
            if (fault.Machine == machine && !(fault.Repair <= lasted))
            {
                Faults = Faults.SetItem(position, fault with { Repair = lasted });
            }
        }
    }
}
