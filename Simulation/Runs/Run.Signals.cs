using System.Collections.Immutable;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Runs;

// The signals of the machines themselves.
internal sealed partial class Run
{
    // It changes only along with an event, since the journal keeps no input that led to none.
    private ImmutableSortedDictionary<int, SignalledFault> signalled = ImmutableSortedDictionary<int, SignalledFault>.Empty;

    /// <summary>Gives the fault, unless a signal holds the machine down already, or an old signal has had its fault.</summary>
    public Fault? SignalDown(SimTime at, int machine, SimTime? repair, bool isOld) => Command(at, () =>
    {
        if (IsHeldBySignal(machine) || (isOld && signalled.TryGetValue(machine, out var earlier) && earlier.Repair == repair))
        {
            return null;
        }

        NoteSignalledFault(machine, repair);
        return Fail(machine, repair, repair is null ? Failures.RepairsOf(machine).Mean : null);
    });

    /// <summary>Ends any fault, and no stop. An old signal may be older than an operator's fault, so it ends only a signal's.</summary>
    public void SignalUp(SimTime at, int machine, bool isOld) => Command(at, () =>
    {
        if (isOld ? IsHeldBySignal(machine) : Floor[machine].Duty == Duty.Repair)
        {
            signalled = signalled.Remove(machine);
            dispatcher.Repair(machine, Now);
            AnswerSurprises();
        }
    });

    private void NoteSignalledFault(int machine, SimTime? repair) => signalled = signalled.SetItem(machine, new SignalledFault(repair, Floor[machine].Tally.Repairs));

    private bool IsHeldBySignal(int machine) =>
        Floor[machine].Duty == Duty.Repair && signalled.GetValueOrDefault(machine)?.RepairsBefore == Floor[machine].Tally.Repairs;
}
