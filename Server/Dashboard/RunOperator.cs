using System.Security.Cryptography;
using PetNMA.Server.Access;
using PetNMA.Server.Clock;
using PetNMA.Server.Demos;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Dashboard;

/// <summary>A circuit's way to change runs. The right is checked here, at each action, whatever the page shows.</summary>
internal sealed class RunOperator(RunHost host, CircuitAccess access, AccessLog log) : IRunOperator, IRaceOperator, IFloorReporter
{
    private const int PreviewedJobs = 5;

    public Task<bool> IsSignedInAsync() => access.IsOperatorAsync();

    public async Task<Fault> TriggerFaultAsync(string runId, FaultRequest request) => (await ExecuteAsync(runId, new RunCommand.Break(request))).Fault!;

    public async Task RepairAsync(string runId, RepairRequest request)
    {
        var name = await access.RequireOperatorAsync();
        await host.Find(runId).ExecuteAsync(new RunCommand.Repair(request.Machine) { By = name });
    }

    public Task InterveneAsync(string runId, Intervention intervention) => ExecuteAsync(runId, new RunCommand.Intervene(intervention));

    public Task ReportAsync(string runId, MachineReport report) => ExecuteAsync(runId, new ClockCommand.ReceiveReport(report));

    public Task DismissAsync(string runId, long refusedId) => ExecuteAsync(runId, new RunCommand.DismissReport(refusedId));

    public Task SetClockAsync(string runId, ClockChange change) => ExecuteAsync(runId, new ClockCommand.ChangeClock(change));

    public Task StepAsync(string runId) => ExecuteAsync(runId, new ClockCommand.Step());

    public async Task<Fault> TriggerRandomFaultAsync(string runId) => (await ExecuteAsync(runId, new RunCommand.BreakAny())).Fault!;

    public Task RescheduleAsync(string runId) => ExecuteAsync(runId, new RunCommand.Reschedule());

    public Task SetRandomFailuresAsync(string runId, bool on) => ExecuteAsync(runId, new ClockCommand.SwitchFailures(on));

    public Task RestartAsync(string runId) => ExecuteAsync(runId, new ClockCommand.Restart());

    public async Task DeleteAsync(string runId)
    {
        var name = await access.RequireOperatorAsync();
        await host.DeleteAsync(runId);
        log.RunDeleted(runId, name);
    }

    public async Task SetOnDisplayAsync(string runId, bool on)
    {
        await access.RequireOperatorAsync();
        await host.SetOnDisplayAsync(runId, on);
    }

    public async Task<ShopSummary> PreviewAsync(ShopSource shop)
    {
        await access.RequireOperatorAsync();
        if (shop.Content is null)
        {
            return Summarise(BuiltInShops.Load(shop.Name));
        }

        var reading = await Task.Run(() => UploadedShops.Read(shop));
        var uses = reading.Shop.Operations.SelectMany(operation => operation.Alternatives).CountBy(choice => choice.Machine).ToDictionary();
        return Summarise(reading.Shop) with
        {
            Format = reading.Format,
            Columns = reading.Columns,
            OperationsByMachine = reading.Shop.Machines.Index().ToDictionary(machine => machine.Item.Id, machine => uses.GetValueOrDefault(machine.Index)),
            FirstJobs = [.. reading.Document.Jobs.Take(PreviewedJobs)],
            Notes = reading.Notes,
        };
    }

    public async Task<ShopOutline> OutlineAsync(ShopSource shop)
    {
        await access.RequireOperatorAsync();
        return await Task.Run(() => UploadedShops.Outline(shop));
    }

    public Task<string> CreateAsync(ShopSource shop, RunSettings settings, ClockSettings clock, FailureSettings failures) =>
        StartAsync(() => new NewRun(Read(shop), settings, clock, failures));

    public Task<string> CreateRaceAsync(ShopSource shop, RunSettings settings, IReadOnlyList<string> policies, ClockSettings clock, FailureSettings failures) =>
        StartAsync(() => new NewRun(Read(shop), settings, clock, failures) { Race = policies });

    public Task<string> StartDemoRaceAsync() => StartAsync(() => DemoRace.With(AnySeed()));

    public Task<string> StartEndlessRaceAsync() => StartAsync(() => DemoRace.Endless(AnySeed()));

    public Task RestartWithNewFailuresAsync(string raceId) => ExecuteAsync(raceId, new ClockCommand.Restart(AnySeed()));

    // Short enough to read off the page and type into the form.
    private static long AnySeed() => RandomNumberGenerator.GetInt32(1, 1_000_000);

    private static Shop Read(ShopSource shop) => shop.Content is null ? BuiltInShops.Load(shop.Name) : UploadedShops.Read(shop).Shop;

    private static ShopSummary Summarise(Shop shop)
    {
        var (speed, mtbf) = Pacing.Of(shop);
        return new ShopSummary
        {
            Name = shop.Name,
            TimeUnit = shop.TimeUnit.Symbol,
            Start = shop.Rules.Epoch?.Start,
            TimeZone = shop.Rules.Epoch?.Zone.Id,
            Machines = shop.Machines.Length,
            MachinesWithFailureData = shop.Machines.Count(machine => machine.Failures?.Mtbf is not null),
            Stations = [.. shop.Machines.Select(machine => machine.Station ?? machine.Id).Distinct()],
            Jobs = shop.Jobs.Length,
            OrderGapAtFullLoad = OrderStream.LoadOf(shop, every: 1),
            JobsWithDueDate = shop.Jobs.Count(job => job.Due is not null),
            Operations = shop.Operations.Length,
            MeanOperationTime = shop.MeanOperationTime.Units,
            SuggestedSpeed = speed,
            SuggestedMtbf = mtbf,
        };
    }

    private async Task<string> StartAsync(Func<NewRun> describe)
    {
        var name = await access.RequireOperatorAsync();
        var run = await host.CreateAsync(await Task.Run(describe) with { By = name });
        return (await run.SummariseAsync()).Id;
    }

    private async Task<Receipt> ExecuteAsync(string runId, RunCommand command)
    {
        var name = await access.RequireOperatorAsync();
        return await host.Find(runId).ExecuteAsync(command with { By = name });
    }
}
