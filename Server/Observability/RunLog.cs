using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Observability;

/// <summary>Logs the turning points of runs, with their values as fields.</summary>
internal sealed partial class RunLog(ILogger<RunLog> logger)
{
    private readonly ILogger logger = logger;

    public void Write(string runId, RunEvent happening)
    {
        if (!logger.IsEnabled(LogLevel.Information))
        {
            return;
        }

        var machine = UserText.Printable(happening.Machine);
        switch (happening)
        {
            case { Kind: EventKind.Created }:
                RunBegan(runId, happening.Sequence);
                break;
            case { Kind: EventKind.Failed }:
                MachineFailed(runId, happening.Sequence, machine, happening.Time);
                break;
            case { Kind: EventKind.Repaired }:
                MachineRepaired(runId, happening.Sequence, machine, happening.Time);
                break;
            case { Kind: EventKind.Planned, Totals: { } totals }:
                PlanAdopted(runId, happening.Sequence, happening.Time, totals.Objective);
                break;
            case { Kind: EventKind.Finished, Totals: { } totals }:
                RunFinished(runId, happening.Sequence, happening.Time, totals.Objective);
                break;
        }
    }

    [LoggerMessage(1, LogLevel.Information, "Run {RunId}, event {Sequence}: began.")]
    private partial void RunBegan(string runId, long sequence);

    [LoggerMessage(2, LogLevel.Information, "Run {RunId}, event {Sequence}: {Machine} failed at {Time}.")]
    private partial void MachineFailed(string runId, long sequence, string machine, double time);

    [LoggerMessage(3, LogLevel.Information, "Run {RunId}, event {Sequence}: {Machine} was repaired at {Time}.")]
    private partial void MachineRepaired(string runId, long sequence, string machine, double time);

    [LoggerMessage(4, LogLevel.Information, "Run {RunId}, event {Sequence}: a new plan at {Time}, with the objective {Objective}.")]
    private partial void PlanAdopted(string runId, long sequence, double time, double objective);

    [LoggerMessage(5, LogLevel.Information, "Run {RunId}, event {Sequence}: finished at {Time}, with the objective {Objective}.")]
    private partial void RunFinished(string runId, long sequence, double time, double objective);
}
