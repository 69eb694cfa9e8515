using Microsoft.AspNetCore.Components.Web;
using PetNMA.Client.Access;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Machines;

internal static class MachineActions
{
    /// <summary>Repairs a machine that is down, and breaks any other for a drawn time.</summary>
    /// <param name="machine">As the button was rendered for it, not as it is when the click arrives.</param>
    public static Task BreakOrRepairAsync(this OperatorActions actions, MouseEventArgs click, string runId, MachineStatus machine, string unit) =>
        OperatorActions.IsSecondClick(click) ? Task.CompletedTask
        : machine.State == MachineState.Down ? actions.ConfirmAsync($"{machine.Id} is back up.", $"{machine.Id} was not repaired", runs => runs.RepairAsync(runId, new(machine.Id)))
        : actions.ConfirmAsync($"{machine.Id} was not broken", async runs => FaultWords.Down(await runs.TriggerFaultAsync(runId, new(machine.Id)), unit));
}
