using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeOperator : IRunOperator
{
    public bool SignedIn { get; set; } = true;

    /// <summary>When set, every change is refused with it.</summary>
    public RefusalException? Refusal { get; set; }

    /// <summary>Each change with its request, or with its name if it has none.</summary>
    public List<(string RunId, object Request)> Changes { get; } = [];

    public Task<bool> IsSignedInAsync() => Task.FromResult(SignedIn);

    public async Task<Fault> TriggerFaultAsync(string runId, FaultRequest request)
    {
        await Record(runId, request);
        return new Fault(Changes.Count, request.Machine, 0, request.Repair);
    }

    public Task RepairAsync(string runId, RepairRequest request) => Record(runId, request);

    public Task SetClockAsync(string runId, ClockChange change) => Record(runId, change);

    public Task StepAsync(string runId) => Record(runId, "step");

    private Task Record(string runId, object request)
    {
        if (Refusal is not null)
        {
            return Task.FromException(Refusal);
        }

        Changes.Add((runId, request));
        return Task.CompletedTask;
    }
}
