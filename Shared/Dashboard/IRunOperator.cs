using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Shared.Dashboard;

/// <summary>
/// What an operator may change. The right is checked at each call, and whatever is not done gives a
/// <see cref="RefusalException"/> whose message can be shown as it is.
/// </summary>
public interface IRunOperator
{
    Task<bool> IsSignedInAsync();

    Task<Fault> TriggerFaultAsync(string runId, FaultRequest request);

    /// <summary>Breaks a machine drawn from those at work, or else from all, for a drawn time.</summary>
    Task<Fault> TriggerRandomFaultAsync(string runId);

    Task RepairAsync(string runId, RepairRequest request);

    Task InterveneAsync(string runId, Intervention intervention);

    Task SetClockAsync(string runId, ClockChange change);

    /// <summary>Pauses the run, and moves it to its next event.</summary>
    Task StepAsync(string runId);

    /// <summary>Searches for a better plan now.</summary>
    Task RescheduleAsync(string runId);

    /// <summary>
    /// On brings back the run's own model, or a mean time between failures that suits its shop if it had none.
    /// They are on while the snapshot's failures have a scenario or a mean time, or come from the shop.
    /// </summary>
    Task SetRandomFailuresAsync(string runId, bool on);

    /// <summary>Reads a shop without starting it.</summary>
    Task<ShopSummary> PreviewAsync(ShopSource shop);

    Task<ShopOutline> OutlineAsync(ShopSource shop);

    /// <returns>The new run's id.</returns>
    Task<string> CreateAsync(ShopSource shop, RunSettings settings, ClockSettings clock, FailureSettings failures);

    /// <summary>Goes back to time zero and the first plan, under the same id and seed.</summary>
    Task RestartAsync(string runId);

    Task DeleteAsync(string runId);

    /// <summary>Chooses the run or race that <c>/display</c> shows. Taking the chosen one off brings back the newest.</summary>
    Task SetOnDisplayAsync(string runId, bool on) => throw new RefusalException(Refusal.Conflict, "This server always displays its newest run.");
}
