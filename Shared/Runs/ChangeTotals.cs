namespace PetNMA.Shared.Runs;

/// <summary>What all the reschedules of a run have told the floor to do differently.</summary>
/// <param name="Switches">Changes of the job that a machine was about to start.</param>
/// <param name="Moved">Operations that went to another machine.</param>
public sealed record ChangeTotals(long Switches, long Moved);
