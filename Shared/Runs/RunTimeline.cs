namespace PetNMA.Shared.Runs;

/// <summary>What can be replayed of one lap of a run: from time 0 to now, or to a restart.</summary>
/// <param name="Lap">The sequence of the event with which the lap began.</param>
/// <param name="First">The oldest instant that is kept.</param>
/// <param name="Faults">Oldest first.</param>
public sealed record RunTimeline(long Lap, double First, double Last, IReadOnlyList<FaultMark> Faults)
{
    /// <summary>Names this lap for good. With it, a time means the same past after a restart.</summary>
    public string? LapId { get; init; }
}

/// <param name="Count">Among very many faults, one mark stands for itself and those just after it.</param>
public sealed record FaultMark(double At, long Sequence, string Machine, int Count);
