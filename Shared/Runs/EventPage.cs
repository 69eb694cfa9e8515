namespace PetNMA.Shared.Runs;

/// <summary>A stretch of a run's journal. While there is more, ask again after the last event's sequence.</summary>
public sealed record EventPage(IReadOnlyList<RunEvent> Events, bool More);
