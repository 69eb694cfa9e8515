using System.Collections.Immutable;

namespace PetNMA.Simulation.Shops;

/// <param name="Route">Without the operations that were finished before time 0. The others keep their indices, so an index is not a position.</param>
internal sealed record Job(string Id, SimTime Release, SimTime? Due, double Weight, ImmutableArray<Operation> Route)
{
    public int Quantity { get; init; } = 1;

    public string? Part { get; init; }

    public string? Customer { get; init; }

    /// <summary>In the order of their indices. Nothing waits for them.</summary>
    public ImmutableArray<FinishedStep> Finished { get; init; } = [];

    /// <summary>The index by which the user knows the operation at a position of the route.</summary>
    public int IndexAt(int position)
    {
        foreach (var step in Finished)
        {
            position += step.Index <= position ? 1 : 0;
        }

        return position;
    }

    /// <summary>Null if there is no such operation, or it was finished before time 0.</summary>
    public int? PositionOf(int index)
    {
        var position = index;
        foreach (var step in Finished)
        {
            if (step.Index == index)
            {
                return null;
            }

            position -= step.Index < index ? 1 : 0;
        }

        return position >= 0 && position < Route.Length ? position : null;
    }
}

internal sealed record FinishedStep(int Index, Operation Operation);
