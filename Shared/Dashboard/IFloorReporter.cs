using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>An operator's way to speak for the machines of a shadow run. Each call may throw a <see cref="RefusalException"/>.</summary>
internal interface IFloorReporter
{
    Task ReportAsync(string runId, MachineReport report);

    /// <summary>Takes a refused report off the run's list.</summary>
    Task DismissAsync(string runId, long refusedId);
}
