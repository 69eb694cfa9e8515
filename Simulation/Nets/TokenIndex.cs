using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>Where a machine's own token is.</summary>
internal enum Duty
{
    Free,
    Work,
    Setup,
    Repair,
}

internal enum Stage : byte
{
    Open,

    /// <summary>It runs, or waits to resume.</summary>
    UnderWay,
    Done,
}

/// <summary>
/// Finds a marking's tokens without a search. It holds nothing of its own: it is read off the marking, is never saved, and follows each firing.
/// </summary>
internal sealed class TokenIndex
{
    private readonly Marking marking;
    private readonly (int Place, Duty Duty, int Operation)[] machines;
    private readonly Stage[] stages;

    // Only for a net with resources. By machine, if it is shared: the operations that it works on or will resume, in the order of their numbers.
    private readonly List<int>?[]? loads;
    private readonly int[] workerAt = [];
    private readonly int[] machineOfWorker = [];

    public TokenIndex(Marking marking)
    {
        var net = marking.Net;
        (this.marking, machines, stages) = (marking, new (int, Duty, int)[net.Shop.Machines.Length], new Stage[net.Shop.Operations.Length]);
        Array.Fill(machines, (0, Duty.Free, -1));
        Array.Fill(stages, Stage.Done);
        if (net.HasResources)
        {
            loads = [.. net.Shop.Machines.Select(machine => machine.IsShared ? new List<int>() : null)];
            (workerAt, machineOfWorker) = ([.. net.Shop.Machines.Select(_ => -1)], [.. net.Shop.Workers.Select(_ => -1)]);
        }

        for (var place = marking.NextMarked(0); place >= 0; place = marking.NextMarked(place + 1))
        {
            Note(place);
        }

        // Work is done unless a token lies at it, or before it. Only a link between jobs leads back to a lower number, and needs another pass.
        for (var isChanging = true; isChanging; isChanging &= net.Shop.Precedence.HasBranches)
        {
            isChanging = false;
            foreach (var (from, to) in net.Shop.Precedence.Links)
            {
                if (from >= 0 && stages[from] != Stage.Done && stages[to] == Stage.Done)
                {
                    (stages[to], isChanging) = (Stage.Open, true);
                }
            }
        }

        OperationsLeft = stages.Length - stages.AsSpan().Count(Stage.Done);
    }

    /// <summary>Those that have not ended.</summary>
    public int OperationsLeft { get; private set; }

    /// <summary>Where the machine's own token is: free, in process, loaded, in a setup or under repair.</summary>
    public int PlaceOf(int machine) => machines[machine].Place;

    public Duty DutyOf(int machine) => machines[machine].Duty;

    /// <summary>The operation that the machine works on or will resume, or -1. A shared machine has a load instead.</summary>
    public int OperationOn(int machine) => machines[machine].Operation;

    /// <summary>Null unless the machine is shared.</summary>
    public IReadOnlyList<int>? LoadOn(int machine) => loads?[machine];

    /// <summary>-1 if nobody is there.</summary>
    public int WorkerAt(int machine) => workerAt.Length == 0 ? -1 : workerAt[machine];

    /// <summary>-1 if the worker is at none.</summary>
    public int MachineOf(int worker) => machineOfWorker[worker];

    public Stage StageOf(int operation) => stages[operation];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Follow(in Transition fired)
    {
        if (loads is not null && fired.Machine >= 0 && loads[fired.Machine] is { } load)
        {
            FollowShared(fired, load);
        }
        else if (fired.Kind == TransitionKind.Start)
        {
            Put(fired.Machine, fired.Plain.IsSet ? fired.Plain.Output : marking.Net.OutputsOf(fired)[0].Place, Duty.Work, fired.Operation);
            stages[fired.Operation] = Stage.UnderWay;
        }
        else if (fired.Kind == TransitionKind.End)
        {
            Put(fired.Machine, marking.Net.FreePlace(fired.Machine), Duty.Free, -1);
            stages[fired.Operation] = Stage.Done;
            OperationsLeft--;
        }
        else
        {
            FollowArcs(fired);
        }
    }

    // Field by field: a whole tuple goes by way of the stack, and the processor stalls on reading it back.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Put(int machine, int place, Duty duty, int operation)
    {
        ref var token = ref machines[machine];
        (token.Place, token.Duty, token.Operation) = (place, duty, operation);
    }

    private void FollowShared(in Transition fired, List<int> load)
    {
        load.Remove(fired.Operation);
        if (fired.Kind == TransitionKind.End)
        {
            (stages[fired.Operation], OperationsLeft) = (Stage.Done, OperationsLeft - 1);
        }
        else
        {
            FollowArcs(fired);
        }
    }

    private void FollowArcs(in Transition fired)
    {
        if (fired.Kind == TransitionKind.Fail)
        {
            machines[fired.Machine].Operation = -1;
        }
        else if (fired.Kind == TransitionKind.Leave)
        {
            machineOfWorker[workerAt[fired.Machine]] = -1;
            workerAt[fired.Machine] = -1;
        }

        foreach (var arc in marking.Net.OutputsOf(fired))
        {
            Note(arc.Place);
        }
    }

    private void Note(int place)
    {
        ref readonly var node = ref marking.Net.Places.ItemRef(place);
        if (node.Kind == PlaceKind.Attending)
        {
            workerAt[node.Machine] = marking.Net.WorkerOfPlace(place);
            machineOfWorker[workerAt[node.Machine]] = node.Machine;
        }
        else if (node.Kind is PlaceKind.Free or PlaceKind.Loaded or PlaceKind.Setup or PlaceKind.Repair
            || (node.Kind == PlaceKind.InProcess && loads?[node.Machine] is null))
        {
            (machines[node.Machine].Place, machines[node.Machine].Duty) = (place, node.Kind switch
            {
                PlaceKind.Free => Duty.Free,
                PlaceKind.InProcess or PlaceKind.Loaded => Duty.Work,
                PlaceKind.Setup => Duty.Setup,
                _ => Duty.Repair,
            });
        }

        if (node.Operation >= 0)
        {
            var machine = node.Machine >= 0 ? node.Machine : marking.InterruptionOf(node.Operation)?.Machine ?? -1;
            stages[node.Operation] = machine < 0 ? Stage.Open : Stage.UnderWay;
            if (machine >= 0 && loads?[machine] is { } load)
            {
                if (load.BinarySearch(node.Operation) is < 0 and var position)
                {
                    load.Insert(~position, node.Operation);
                }
            }
            else if (machine >= 0)
            {
                machines[machine].Operation = node.Operation;
            }
        }
    }
}
