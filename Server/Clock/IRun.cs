using PetNMA.Server.Feed;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;

namespace PetNMA.Server.Clock;

/// <summary>All that the rest of the server can do with a run. Only data and copies cross it.</summary>
internal interface IRun
{
    Task<RunSummary> SummariseAsync();

    Task<RunSnapshot> ReadAsync();

    /// <summary>Completes once the command's events are on disk, and on their way to the viewers.</summary>
    Task<Receipt> ExecuteAsync(RunCommand command);

    /// <summary>A snapshot, then every change. Ends when the run is deleted.</summary>
    IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, CancellationToken cancellation);

    Task<EventPage> ReadEventsAsync(long after, int limit);

    Task<NetDescription> DescribeNetAsync();

    /// <summary>A copy of the run as it stands, with no journal. Whatever is done with it leaves the run alone.</summary>
    Task<Run> ForkAsync();
}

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

/// <summary>The run just after a command, and the fault if the command made one.</summary>
internal sealed record Receipt(RunSnapshot Snapshot, Fault? Fault);
