namespace PetNMA.Shared.Nets;

/// <summary>The structure of a run's Petri net, in the order of the paper's numbering. Every arc has weight 1.</summary>
public sealed record NetDescription(IReadOnlyList<NetPlace> Places, IReadOnlyList<NetTransition> Transitions);

/// <param name="Index">The operation that a job's place holds, or waits for.</param>
/// <param name="Delay">How long an in-process place holds its token.</param>
public sealed record NetPlace(string Id, PlaceKind Kind, string? Job, int? Index, string? Machine, double? Delay);

/// <param name="Inputs">The ids of the places that it takes a token from.</param>
/// <param name="Outputs">The ids of the places that it gives a token to.</param>
public sealed record NetTransition(
    string Id,
    TransitionKind Kind,
    string? Job,
    int? Index,
    string? Machine,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Outputs);

public enum PlaceKind
{
    Available,
    InProcess,
    Waiting,
    Completed,
    Free,
    Repair,
    Setup,
    OnShift,
    OffShift,

    /// <summary>A job on its way to an operation.</summary>
    Transit,
}

public enum TransitionKind
{
    Start,
    End,
    Fail,
    Repair,
    FailIdle,
    StartSetup,
    EndSetup,
    FailSetup,

    /// <summary>A break or a stop begins.</summary>
    Close,
    Open,
    Depart,
    Arrive,
}
