namespace PetNMA.Shared.Nets;

/// <summary>Signed as the paper prints them, so that the incidence matrix is the sum of the other two.</summary>
public enum MatrixKind
{
    /// <summary>C+: 1 where a transition gives a token.</summary>
    Output,

    /// <summary>C-: -1 where a transition takes a token.</summary>
    Input,

    Incidence,
}

/// <summary>The matrices of a net, with a row for each transition and a column for each place. Rows are made on demand.</summary>
public sealed class NetMatrices
{
    /// <summary>About 20 MB of CSV. Past it only the sparse form is offered.</summary>
    public const int MostDenseCells = 10_000_000;

    private readonly Lazy<Dictionary<string, int>> columns;

    public NetMatrices(NetDescription net, bool withFailures)
    {
        Places = withFailures ? net.Places : [.. net.Places.Where(place => place.Kind != PlaceKind.Repair)];
        Transitions = withFailures ? net.Transitions : [.. net.Transitions.Where(transition => !IsFailure(transition.Kind))];
        columns = new(() => Places.Index().ToDictionary(column => column.Item.Id, column => column.Index));
    }

    public IReadOnlyList<NetPlace> Places { get; }

    public IReadOnlyList<NetTransition> Transitions { get; }

    public long Cells => (long)Places.Count * Transitions.Count;

    /// <summary>The cells that are not 0, from left to right.</summary>
    public IEnumerable<(int Place, int Value)> SparseRow(MatrixKind kind, int transition)
    {
        var taken = kind == MatrixKind.Output ? [] : Transitions[transition].Inputs;
        var given = kind == MatrixKind.Input ? [] : Transitions[transition].Outputs;
        return taken.Select(id => (columns.Value[id], -1)).Concat(given.Select(id => (columns.Value[id], 1)))
            .AggregateBy(arc => arc.Item1, 0, (sum, arc) => sum + arc.Item2).Where(cell => cell.Value != 0).Select(cell => (cell.Key, cell.Value)).Order();
    }

    public int[] Row(MatrixKind kind, int transition)
    {
        var row = new int[Places.Count];
        foreach (var (place, value) in SparseRow(kind, transition))
        {
            row[place] = value;
        }

        return row;
    }

    private static bool IsFailure(TransitionKind kind) =>
        kind is TransitionKind.Fail or TransitionKind.FailLoad or TransitionKind.FailIdle or TransitionKind.FailSetup or TransitionKind.Repair;
}
