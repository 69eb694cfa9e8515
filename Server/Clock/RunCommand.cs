using PetNMA.Shared.Runs;

namespace PetNMA.Server.Clock;

internal abstract record RunCommand
{
    /// <summary>The operator's name, for the journal. Null for the server's own commands.</summary>
    public string? By { get; init; }

    /// <param name="IdempotencyKey">A repeat with the same key gives the first answer, and breaks nothing.</param>
    public sealed record TriggerFault(FaultRequest Request, string? IdempotencyKey = null) : RunCommand;

    public sealed record TriggerRandomFault : RunCommand;

    public sealed record Reschedule : RunCommand;

    public sealed record SetRandomFailures(bool On) : RunCommand;

    public sealed record Intervene(Intervention Intervention) : RunCommand;

    public sealed record Repair(RepairRequest Request) : RunCommand;

    /// <summary>A machine's report, which may be repeated without harm. Any run takes down and up, and only a shadow run a start or an end.</summary>
    public sealed record Report(MachineReport Message) : RunCommand
    {
        /// <summary>An ISO date and time in place of the message's time. Only the run knows its zone and its clock.</summary>
        public string? Date { get; init; }

        /// <summary>A broker had retained it: it was sent at some unknown time, and the run may have heard it then.</summary>
        public bool IsOld { get; init; }
    }

    public sealed record DismissReport(long Id) : RunCommand;

    public sealed record SetClock(ClockChange Change) : RunCommand;

    public sealed record Step : RunCommand;

    /// <summary>Goes back to time zero and the first plan, under the same id.</summary>
    /// <param name="Seed">Null meets the same failures again.</param>
    public sealed record Restart(long? Seed = null) : RunCommand;
}
