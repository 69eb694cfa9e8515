using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

internal enum Stage : byte
{
    Open,

    /// <summary>It runs, or waits to resume.</summary>
    UnderWay,
    Done,
}

/// <summary>Finds a marking's tokens without a search. It holds nothing of its own: it is read off the marking, is never saved, and follows each firing.</summary>
internal sealed class TokenIndex
{
    private readonly Marking marking;
    private readonly int[] placeOf;
    private readonly int[] operationOn;
    private readonly Stage[] stages;

    public TokenIndex(Marking marking)
    {
        var net = marking.Net;
        (this.marking, placeOf, operationOn, stages) = (marking, new int[net.Shop.Machines.Length], new int[net.Shop.Machines.Length], new Stage[net.Shop.Operations.Length]);
        Array.Fill(operationOn, -1);
        Array.Fill(stages, Stage.Done);
        for (var place = 0; place < net.Places.Length; place++)
        {
            if (marking.ReadyAt(place) != SimTime.Never)
            {
                Note(place);
            }
        }

        // Work is done unless a token lies at it, or before it.
        foreach (var operation in net.Shop.Precedence.Order)
        {
            foreach (var link in stages[operation] == Stage.Done ? [] : net.Shop.Precedence.OutputsOf(operation))
            {
                stages[net.Shop.Precedence.Links[link].To] = Stage.Open;
            }
        }

        OperationsLeft = stages.Length - stages.AsSpan().Count(Stage.Done);
    }

    /// <summary>Those that have not ended.</summary>
    public int OperationsLeft { get; private set; }

    /// <summary>Where the machine's own token is: free, in process, in a setup or under repair.</summary>
    public int PlaceOf(int machine) => placeOf[machine];

    /// <summary>The operation that the machine works on or will resume, or -1.</summary>
    public int OperationOn(int machine) => operationOn[machine];

    public Stage StageOf(int operation) => stages[operation];

    public void Follow(in Transition fired)
    {
        if (fired.Kind is TransitionKind.End or TransitionKind.Fail)
        {
            (operationOn[fired.Machine], stages[fired.Operation]) = (-1, Stage.Done);
            OperationsLeft -= fired.Kind == TransitionKind.End ? 1 : 0;
        }

        foreach (var arc in marking.Net.OutputsOf(fired))
        {
            Note(arc.Place);
        }
    }

    private void Note(int place)
    {
        ref readonly var node = ref marking.Net.Places.ItemRef(place);
        if (node.Kind is PlaceKind.Free or PlaceKind.InProcess or PlaceKind.Setup or PlaceKind.Repair)
        {
            placeOf[node.Machine] = place;
        }

        if (node.Operation >= 0)
        {
            var machine = node.Machine >= 0 ? node.Machine : marking.InterruptionOf(node.Operation)?.Machine ?? -1;
            stages[node.Operation] = machine < 0 ? Stage.Open : Stage.UnderWay;
            if (machine >= 0)
            {
                operationOn[machine] = node.Operation;
            }
        }
    }
}
