using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs.Saving;

/// <summary>All that can enter a run from outside, beside the passing of time. The names are part of the stored format.</summary>
internal abstract record RunInput
{
    /// <summary>The operator's name.</summary>
    public string? By { get; init; }

    public sealed record Break(FaultRequest Request) : RunInput;

    public sealed record BreakAny : RunInput;

    public sealed record Repair(string Machine) : RunInput;

    /// <summary>A machine's down or up, as a level.</summary>
    /// <param name="IsOld">It was sent at some unknown time, and the run may have heard it then.</param>
    public sealed record Signal(MachineReport Level, bool IsOld) : RunInput;

    public sealed record Reschedule : RunInput;

    public sealed record Intervene(Intervention Intervention) : RunInput;

    /// <param name="PlanEnd">Up to when a scenario draws its faults, if not to the end of the run's own plan.</param>
    public sealed record SetFailures(FailureSettings Failures, SimTime? PlanEnd = null) : RunInput;

    public sealed record SetClock(ClockSettings Clock) : RunInput;

    public sealed record Report(MachineReport Message) : RunInput;

    public sealed record DismissReport(long Id) : RunInput;

    /// <summary>A search's answer. Since it is an input, a replay needs no search.</summary>
    /// <param name="Result">Null if the search failed.</param>
    /// <param name="Edition">The rules from this answer on.</param>
    public sealed record Conclude(int Search, SearchResult? Result, RulesEdition Edition = RulesEdition.First) : RunInput
    {
        public static Conclude Now(int search, SearchResult? result) => new(search, result, RunSetup.LatestEdition);
    }
}

/// <summary>An input that led to events, with its exact place in the history.</summary>
/// <param name="After">The run's sequence when it came.</param>
/// <param name="Now">The run's time when it came. If that is before <paramref name="At"/>, it went ahead of the starts at its instant.</param>
internal sealed record TakenInput(long After, SimTime Now, SimTime At, RunInput Input)
{
    /// <summary>It was refused, but only after what was due at its instant had happened.</summary>
    public bool Refused { get; init; }
}
