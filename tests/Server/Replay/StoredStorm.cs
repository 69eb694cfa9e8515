using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using PetNMA.Simulation.Tests.Runs.Storms;

namespace PetNMA.Server.Tests.Replay;

/// <summary>
/// Throws random inputs at a stored run of a random shop, which now and then takes a checkpoint, or is dropped and read
/// from the store again. A twin that is never saved meets the same inputs, and gives the history that the store must hold.
/// </summary>
internal sealed class StoredStorm
{
    private const int Moves = 90;

    private readonly Random random;
    private readonly ScratchStore store;
    private readonly ShopDocument shop;
    private readonly StormCommands commands;
    private readonly RunOrigin origin;
    private readonly Run twin;
    private readonly RecentEvents recent = new([]);
    private RecordedRun recorded;

    private StoredStorm(int seed, ScratchStore store)
    {
        (random, this.store, Id) = (new Random(seed), store, $"storm {seed}");
        Works? works = seed % 2 == 0 ? null : Works.All;
        shop = works is { } features ? WorksShop.Draw(random, features) : StormShop.DrawConstrained(random);
        commands = new StormCommands(random, shop, works);
        var settings = new RunSettings { Seed = seed, Objective = (ObjectiveKind)random.Next(3), Arrivals = random.Next(3) == 0 ? new(random.Next(4, 20), random.Next(1, 5)) : null };
        var setup = new RunSetup(ShopValidator.Validate(shop), settings, AnyFailures()) { Clock = AnyClock() };
        origin = new RunOrigin(shop, settings, setup.Failures.Settings, Search(setup.FirstSearch));
        twin = new Run(setup, origin.FirstPlan.Schedule, Note);
        recorded = new RecordedRun(setup, origin.FirstPlan, new RunPublisher(Id, store.Wall));
        Look();
    }

    public string Id { get; }

    public List<RunEvent> Events { get; } = [];

    /// <summary>The twin after each step and each input that led to an event.</summary>
    public List<RunSnapshot> Snapshots { get; } = [];

    public static async Task<StoredStorm> PlayAsync(int seed, ScratchStore store)
    {
        var storm = new StoredStorm(seed, store);
        await store.Runs.CreateAsync([(storm.origin, storm.recorded.TakeCommit(store.Wall.GetUtcNow())!)], store.Wall.GetUtcNow());
        for (var move = 0; move < Moves; move++)
        {
            storm.Move();
            await storm.MaybeCrashAsync();
        }

        await storm.CommitAsync();
        return storm;
    }

    private SearchResult Search(SearchRequest request) =>
        Planner.Plan(new RandomPolicy(), request.Problem, new SearchOptions { Clock = store.Wall, Seed = request.Seed }) with { Elapsed = TimeSpan.FromMilliseconds(3) };

    private void Move()
    {
        var machine = shop.Machines[random.Next(shop.Machines.Count)].Id;
        RunCommand? input = random.Next(14) switch
        {
            0 => new RunCommand.Break(new FaultRequest(machine, random.Next(3) == 0 ? null : StormShop.Time(random), UntilRepaired: random.Next(5) == 0)),
            1 => random.Next(3) switch { 0 => new RunCommand.BreakAny(), 1 => new RunCommand.Reschedule(), _ => new RunCommand.SetFailures(AnyFailures()) },
            2 => new RunCommand.Repair(machine),
            3 => new RunCommand.SetClock(AnyClock()),
            4 or 5 or 6 => new RunCommand.Intervene(commands.Any(Snapshots[^1])),
            7 or 8 or 9 when twin.WantedSearch is { } id => RunCommand.Conclude.Now(id, random.Next(6) == 0 ? null : Search(twin.PrepareSearch())),
            10 when Correction(Snapshots[^1]) is { } correction => new RunCommand.Intervene(correction),
            _ => null,
        };
        var at = random.Next(3) == 0 ? twin.Now : random.Next(2) == 0 && twin.NextEventAt != SimTime.Never ? twin.NextEventAt : twin.Now + SimTime.FromUnits(StormShop.Time(random));
        while (twin.NextEventAt < at)
        {
            twin.Step();
            recorded.AdvanceTo(twin.Now);
            Look();
        }

        if (input is null)
        {
            twin.AdvanceTo(at);
            recorded.AdvanceTo(at);
        }
        else
        {
            input = input with { By = input is RunCommand.Conclude ? null : "ada" };
            Assert.Equal(Outcome(() => twin.Take(at, input)), Outcome(() => recorded.Take(at, input)));
        }

        Look();

        static object? Outcome(Func<Fault?> take)
        {
            try
            {
                return take();
            }
            catch (RefusalException refusal)
            {
                return refusal.Message;
            }
        }
    }

    /// <summary>Of a repair or a stop, if there is one.</summary>
    private Intervention? Correction(RunSnapshot seen)
    {
        Intervention[] possible =
        [
            .. seen.Machines.Where(machine => machine.State == MachineState.Down)
                .Select(machine => new Intervention.CorrectRepair(machine.Id, StormShop.Time(random), UntilRepaired: random.Next(5) == 0)),
            .. from calendar in seen.Calendars
               from stop in calendar.Stops ?? []
               select new Intervention.ChangeStop(random.Next(2) == 0 ? null : calendar.Machine, stop.Start, null, random.Next(2) * StormShop.Time(random)),
        ];
        return possible is [] ? null : possible[random.Next(possible.Length)];
    }

    private async Task MaybeCrashAsync()
    {
        if (random.Next(8) == 0)
        {
            recorded.Checkpoint();
        }

        if (random.Next(8) == 0)
        {
            await CommitAsync();
            recorded = new RecordedRun(new PastRun(store.Journal, Id), new RunPublisher(Id, store.Wall));
        }
    }

    private Task CommitAsync() => recorded.TakeCommit(store.Wall.GetUtcNow()) is { } commit ? store.Runs.CommitAsync(commit) : Task.CompletedTask;

    private void Note(RunEvent happening)
    {
        Events.Add(happening);
        recent.Add(happening);
    }

    private void Look()
    {
        if (Snapshots is [] || Snapshots[^1].Sequence != twin.Sequence)
        {
            Snapshots.Add(new RunProjection(Id, twin).Take(recent.List, origin.FirstPlan.Elapsed));
        }
    }

    private ClockSettings AnyClock() => new(random.Next(4) == 0 ? ClockMode.Virtual : ClockMode.Real, random.Next(1, 100), Paused: random.Next(6) == 0);

    private FailureSettings AnyFailures()
    {
        var settings = new FailureSettings { HideRepairs = random.Next(2) == 0 };
        return random.Next(3) switch
        {
            0 => settings with { Scenario = random.Next(1, 5), Faults = random.Next(5) },
            1 => settings with { Mtbf = StormShop.LongestTime * random.Next(2, 6) },
            _ => settings,
        };
    }
}
