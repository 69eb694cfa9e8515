namespace PetNMA.Shared.Nets;

/// <summary>The structure of a run's Petri net, in the order of the paper's numbering. An arc of weight n is listed n times.</summary>
public sealed record NetDescription(IReadOnlyList<NetPlace> Places, IReadOnlyList<NetTransition> Transitions);

/// <param name="Index">The operation that a job's place holds, or waits for.</param>
/// <param name="Delay">How long an in-process place holds its token.</param>
public sealed record NetPlace(string Id, PlaceKind Kind, string? Job, int? Index, string? Machine, double? Delay)
{
    public string? Worker { get; init; }

    public string? Tool { get; init; }
}

/// <param name="Inputs">The ids of the places that it takes a token from.</param>
/// <param name="Outputs">The ids of the places that it gives a token to.</param>
public sealed record NetTransition(
    string Id,
    TransitionKind Kind,
    string? Job,
    int? Index,
    string? Machine,
    IReadOnlyList<string> Inputs,
    IReadOnlyList<string> Outputs)
{
    public string? Worker { get; init; }
}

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

    /// <summary>A worker who is there, and at no machine.</summary>
    Present,

    /// <summary>A worker who is outside their hours, or absent.</summary>
    Away,

    /// <summary>One worker at one machine.</summary>
    Attending,

    /// <summary>Somebody is at the machine.</summary>
    Attended,
    Unattended,

    /// <summary>A token for each free tool of one kind.</summary>
    Tool,

    /// <summary>An operation has its tools, and is not running.</summary>
    Equipped,

    /// <summary>An oven or an unlimited machine at work.</summary>
    Loaded,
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

    /// <summary>A worker goes to a machine.</summary>
    Attend,
    Leave,
    ClockOut,
    ClockIn,
    TakeTools,
    ReturnTools,
    Load,
    Unload,
    FailLoad,
}
