using Microsoft.AspNetCore.Components.Authorization;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Dashboard;

/// <summary>A circuit's way to change runs. The right is checked here, at each action, whatever the page shows.</summary>
internal sealed class RunOperator(RunHost host, AuthenticationStateProvider circuit, OperatorKey key) : IRunOperator
{
    public async Task<bool> IsSignedInAsync() => key.IsHeldBy((await circuit.GetAuthenticationStateAsync()).User);

    public async Task<Fault> TriggerFaultAsync(string runId, FaultRequest request) => (await ExecuteAsync(runId, new RunCommand.TriggerFault(request))).Fault!;

    public Task RepairAsync(string runId, RepairRequest request) => ExecuteAsync(runId, new RunCommand.Repair(request));

    public Task SetClockAsync(string runId, ClockChange change) => ExecuteAsync(runId, new RunCommand.SetClock(change));

    public Task StepAsync(string runId) => ExecuteAsync(runId, new RunCommand.Step());

    private async Task<Receipt> ExecuteAsync(string runId, RunCommand command)
    {
        await RequireSignInAsync();
        return await host.Find(runId).ExecuteAsync(command);
    }

    private async Task RequireSignInAsync()
    {
        if (!await IsSignedInAsync())
        {
            throw new RefusalException(Refusal.NotSignedIn, "Sign in with the operator key to make changes.");
        }
    }
}
