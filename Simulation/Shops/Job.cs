using System.Collections.Immutable;

namespace PetNMA.Simulation.Shops;

internal sealed record Job(string Id, SimTime Release, SimTime? Due, double Weight, ImmutableArray<Operation> Route);

/// <param name="Alternatives">At least one, with no machine twice.</param>
internal sealed record Operation(ImmutableArray<Alternative> Alternatives)
{
    public int Family { get; init; } = Shop.NoFamily;

    /// <summary>How long its workpiece rests after it.</summary>
    public SimTime Wait { get; init; }

    /// <summary>The positions of the earlier operations of its job that must end first. Null stands for the one before it.</summary>
    public ImmutableArray<int>? After { get; init; }

    /// <summary>The ids of the jobs that must be complete first.</summary>
    public ImmutableArray<string> Needs { get; init; } = [];

    /// <summary>The machine's position among the alternatives, or -1 if it cannot do this operation.</summary>
    public int PositionOf(int machine)
    {
        for (var position = 0; position < Alternatives.Length; position++)
        {
            if (Alternatives[position].Machine == machine)
            {
                return position;
            }
        }

        return -1;
    }

    public SimTime DurationOn(int machine) => Alternatives[PositionOf(machine)].Duration;
}

/// <summary>One mode of an operation: a machine that can do it, and how long it then runs.</summary>
internal readonly record struct Alternative(int Machine, SimTime Duration);
