namespace PetNMA.Shared.Studies;

/// <summary>A study on a server.</summary>
/// <param name="Played">Of <paramref name="Planned"/> replications, over all the values of a sweep.</param>
public sealed record StudyStatus(string Id, string Shop, StudySettings Settings, StudyState State, int Played, int Planned)
{
    /// <summary>So far. Left out of a list.</summary>
    public StudyResult? Result { get; init; }
}

public enum StudyState
{
    Running,
    Finished,
    Cancelled,

    /// <summary>It ran into the server's limit on a study's time.</summary>
    TimedOut,
}
