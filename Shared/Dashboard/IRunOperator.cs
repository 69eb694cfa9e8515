using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>
/// What an operator may change. The right is checked at each call, and whatever is not done gives a
/// <see cref="RefusalException"/> whose message can be shown as it is.
/// </summary>
public interface IRunOperator
{
    Task<bool> IsSignedInAsync();

    Task<Fault> TriggerFaultAsync(string runId, FaultRequest request);

    Task RepairAsync(string runId, RepairRequest request);

    Task SetClockAsync(string runId, ClockChange change);

    /// <summary>Pauses the run, and moves it to its next event.</summary>
    Task StepAsync(string runId);
}
