namespace PetNMA.Shared.Runs;

/// <summary>A stretch of a run's journal. While there is more, ask again after the last event's sequence.</summary>
public sealed record EventPage(IReadOnlyList<RunEvent> Events, bool More)
{
    /// <summary>Retention has removed the events up to this one, and the history begins after it. Null while it is whole.</summary>
    public long? TrimmedThrough { get; init; }
}
