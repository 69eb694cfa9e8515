using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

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

    public Task InterveneAsync(string runId, Intervention intervention) => Record(runId, intervention);

    public Task SetClockAsync(string runId, ClockChange change) => Record(runId, change);

    public Task StepAsync(string runId) => Record(runId, "step");

    public async Task<Fault> TriggerRandomFaultAsync(string runId)
    {
        await Record(runId, "random fault");
        return new Fault(Changes.Count, "Mill", 0, 30);
    }

    public Task RescheduleAsync(string runId) => Record(runId, "reschedule");

    public Task SetRandomFailuresAsync(string runId, bool on) => Record(runId, on ? "failures on" : "failures off");

    public Task RestartAsync(string runId) => Record(runId, "restart");

    public Task DeleteAsync(string runId) => Record(runId, "delete");

    public Task SetOnDisplayAsync(string runId, bool on) => Record(runId, on ? "on display" : "off display");

    /// <summary>When set, it reads every upload.</summary>
    public Func<ShopSource, Task<ShopSummary>>? Reader { get; set; }

    public IReadOnlyList<ColumnUse> Columns { get; set; } = [];

    public Task<ShopOutline> OutlineAsync(ShopSource shop) => Task.FromResult(new ShopOutline(["csv", "json"], ["job", "duration", "weight"], Columns));

    /// <summary>A shop whose name says that it is broken is refused.</summary>
    public Task<ShopSummary> PreviewAsync(ShopSource shop) => shop.Content is not null && Reader is not null ? Reader(shop) : shop.Name.StartsWith("broken", StringComparison.Ordinal)
        ? Task.FromException<ShopSummary>(new RefusalException([$"{shop.Name}, line 2: first cause", $"{shop.Name}, line 5: second cause"]))
        : Task.FromResult(new ShopSummary
        {
            Name = shop.Name,
            TimeUnit = "min",
            Machines = 3,
            MachinesWithFailureData = shop.Name == "worn" ? 2 : 0,
            Jobs = 4,
            OrderGapAtFullLoad = 28,
            JobsWithDueDate = 0,
            Operations = 12,
            MeanOperationTime = 20,
            SuggestedSpeed = 120,
            SuggestedMtbf = 70,
        });

    public async Task<string> CreateAsync(ShopSource shop, RunSettings settings, ClockSettings clock, FailureSettings failures)
    {
        await Record("made", (shop, settings, clock, failures));
        return "made";
    }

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
