using PetNMA.Shared.Runs;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>What a machine's firings add up to. The times cover what came before <see cref="Since"/>.</summary>
internal record struct MachineTally(SimTime Since, SimTime BusyTime, SimTime DownTime, int Failures, int Repairs);

/// <summary>
/// The shop floor: a marking, and an index of where its tokens are. Every method that changes it fires one transition
/// and returns that transition. It knows no plan and takes no decision.
/// </summary>
internal sealed class Floor
{
    public const int None = -1;

    private readonly int[] firstOpen;
    private readonly int[] startedBy;
    private readonly MachineTally[] tallies;

    public Floor(PetriNet net)
    {
        Net = net;
        Marking = Marking.Initial(net);
        firstOpen = [.. Enumerable.Range(0, Shop.Jobs.Length).Select(Shop.FirstOperationOf)];
        startedBy = [.. Enumerable.Repeat(None, Shop.Machines.Length)];
        tallies = new MachineTally[Shop.Machines.Length];
        OperationsLeft = Shop.Operations.Length;
    }

    public PetriNet Net { get; }

    public Shop Shop => Net.Shop;

    public Marking Marking { get; }

    /// <summary>Those that have not ended.</summary>
    public int OperationsLeft { get; private set; }

    /// <summary>By job: its first operation that is neither done nor running.</summary>
    public ReadOnlySpan<int> FirstOpen => firstOpen;

    public MachineState StateOf(int machine) =>
        startedBy[machine] != None ? MachineState.Busy
        : Marking.Tokens(Net.RepairPlace(machine)) > 0 ? MachineState.Down
        : MachineState.Idle;

    public int OperationOn(int machine) => startedBy[machine] == None ? None : Net.Transitions[startedBy[machine]].Operation;

    public MachineTally TallyOf(int machine) => tallies[machine];

    /// <summary>When a busy machine's work or a broken one's repair ends; never, for an idle one.</summary>
    public SimTime EndOfState(int machine) =>
        Marking.EnabledFrom(startedBy[machine] == None ? Net.Repair(machine) : PetriNet.EndOf(startedBy[machine]));

    public bool CanStart(int operation, int machine, SimTime now) => Marking.IsEnabled(Net.Start(operation, machine), now);

    public int Start(int operation, int machine, SimTime now)
    {
        var start = Fire(Net.Start(operation, machine), machine, now);
        startedBy[machine] = start;
        firstOpen[Shop.JobOf(operation)] = operation + 1;
        return start;
    }

    public int End(int machine, SimTime now)
    {
        var end = Fire(PetriNet.EndOf(startedBy[machine]), machine, now);
        startedBy[machine] = None;
        OperationsLeft--;
        return end;
    }

    /// <summary>On a machine that is down already nothing fires: its token is held for the later of the repairs.</summary>
    public int Fail(int machine, SimTime now, SimTime repair)
    {
        var (transition, backAt) = (None, now + repair);
        switch (StateOf(machine))
        {
            case MachineState.Busy:
                var operation = OperationOn(machine);
                transition = Fire(PetriNet.FailOf(startedBy[machine]), machine, now);
                firstOpen[Shop.JobOf(operation)] = operation;
                startedBy[machine] = None;
                break;
            case MachineState.Idle:
                transition = Fire(Net.FailIdle(machine), machine, now);
                break;
            default:
                backAt = SimTime.Max(backAt, EndOfState(machine));
                break;
        }

        Marking.Hold(Net.RepairPlace(machine), backAt);
        tallies[machine].Failures++;
        return transition;
    }

    /// <summary>Brings the machine back now, also before its time.</summary>
    public int Repair(int machine, SimTime now)
    {
        Marking.Hold(Net.RepairPlace(machine), now);
        var repair = Fire(Net.Repair(machine), machine, now);
        tallies[machine].Repairs++;
        return repair;
    }

    private int Fire(int transition, int machine, SimTime now)
    {
        var before = StateOf(machine);
        Marking.Fire(transition, now);
        ref var tally = ref tallies[machine];
        if (before == MachineState.Busy)
        {
            tally.BusyTime += now - tally.Since;
        }
        else if (before == MachineState.Down)
        {
            tally.DownTime += now - tally.Since;
        }

        tally.Since = now;
        return transition;
    }
}
