namespace PetNMA.Shared.Runs;

/// <summary>What can be replayed of a run since it last began.</summary>
/// <param name="Lap">The sequence of the event with which it last began.</param>
/// <param name="First">The oldest instant that is kept.</param>
/// <param name="Faults">Oldest first.</param>
public sealed record RunTimeline(long Lap, double First, double Last, IReadOnlyList<FaultMark> Faults);

/// <param name="Count">Among very many faults, one mark stands for itself and those just after it.</param>
public sealed record FaultMark(double At, long Sequence, string Machine, int Count);
