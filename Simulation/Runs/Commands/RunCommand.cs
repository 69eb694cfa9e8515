using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>
/// All that can enter a run from outside, beside the passing of time. One record goes from the route through the queue into the journal, and
/// comes back in a replay, so it is plain data and its names are part of the stored format. <see cref="CommandHandlers"/> has its handler.
/// </summary>
internal abstract record RunCommand
{
    /// <summary>The operator's name.</summary>
    public string? By { get; init; }

    public sealed record Break(FaultRequest Request) : RunCommand;

    public sealed record BreakAny : RunCommand;

    public sealed record Repair(string Machine) : RunCommand;

    /// <summary>A machine's down or up, as a level.</summary>
    /// <param name="IsOld">It was sent at some unknown time, and the run may have heard it then.</param>
    public sealed record Signal(MachineReport Level, bool IsOld) : RunCommand;

    public sealed record Reschedule : RunCommand;

    public sealed record Intervene(Intervention Intervention) : RunCommand;

    /// <param name="PlanEnd">Up to when a scenario draws its faults, if not to the end of the run's own plan.</param>
    public sealed record SetFailures(FailureSettings Failures, SimTime? PlanEnd = null) : RunCommand;

    public sealed record SetClock(ClockSettings Clock) : RunCommand;

    public sealed record Report(MachineReport Message) : RunCommand;

    public sealed record DismissReport(long Id) : RunCommand;

    /// <summary>A search's answer. Since it is an input, a replay needs no search.</summary>
    /// <param name="Result">Null if the search failed.</param>
    /// <param name="Edition">The rules from this answer on.</param>
    public sealed record Conclude(int Search, SearchResult? Result, RulesEdition Edition = RulesEdition.First) : RunCommand
    {
        public static Conclude Now(int search, SearchResult? result) => new(search, result, RunSetup.LatestEdition);
    }
}
