using PetNMA.Shared.Plans;

namespace PetNMA.Shared.Runs;

/// <summary>A setup or a trip that has begun, keyed by its id. A fault cuts a setup short, and it is then lost.</summary>
/// <param name="Machine">The one that is set up, or that the job goes to.</param>
/// <param name="Job">With <paramref name="Index"/>, the operation that it was begun for.</param>
public sealed record Activity(int Id, ActivityKind Kind, string Machine, string Job, int Index, double Start, double End)
{
    public bool? Lost { get; init; }

    /// <summary>How many pieces were finished, for <see cref="ActivityKind.Pieces"/>.</summary>
    public int? Pieces { get; init; }

    /// <summary>Who attends it, if anybody must. An operation that was planned anew no longer lists these turns itself.</summary>
    public IReadOnlyList<CrewTurn>? Crew { get; init; }
}

public enum ActivityKind
{
    Setup,
    Transport,

    /// <summary>The pieces that were finished before a fault. The rest of the operation is planned anew.</summary>
    Pieces,
}

/// <summary>A machine's breaks and stops around the plan, in order, keyed by the machine.</summary>
public sealed record MachineBreaks(string Machine, IReadOnlyList<Period> Breaks)
{
    /// <summary>Its next single stops, each on its own and in order. These can be changed or taken away.</summary>
    public IReadOnlyList<Period>? Stops { get; init; }
}
