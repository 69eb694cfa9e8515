using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>Drives a run of a random shop with random commands and unreliable searches, then lets it finish in peace.</summary>
internal sealed class Storm
{
    private const int Moves = 60;

    // Far more than the largest shop needs. A run that is still going then is judged as it stands.
    private const int CalmSteps = 2_000;

    private readonly Random random;
    private readonly ShopDocument document;
    private readonly Run run;
    private readonly RunProjection projection;
    private readonly List<RunEvent> events = [];
    private readonly List<RunSnapshot> snapshots = [];
    private readonly List<Order> orders = [];
    private readonly List<(int Id, SearchResult? Result)> searches = [];

    private Storm(int seed, IPolicy policy)
    {
        random = new Random(seed);
        document = StormShop.Draw(random);
        var settings = new RunSettings { Seed = seed, Objective = (ObjectiveKind)random.Next(3), Alpha = random.Next(5) / 4.0 };
        var setup = new RunSetup(ShopValidator.Validate(document), settings, AnyFailures())
        {
            Policy = policy,
            Clock = AnyClock(),
            FaultsKept = random.Next(2) == 0 ? 4 : 500,
            Script = [.. Enumerable.Range(0, random.Next(4)).Select(_ => new Failure(AnyMachine(), Sketch.At(random.Next(15)), AnyTime()))],
        };
        run = new Run(setup, Search(setup, setup.FirstSearch).Schedule, events.Add);
        projection = new RunProjection("storm", run);
    }

    public static History Play(int seed, IPolicy policy) => new Storm(seed, policy).Play();

    private static SearchResult Search(RunSetup setup, SearchRequest request) => Planner.Plan(
        setup.Policy, request.Problem, new SearchOptions { Clock = new FakeTimeProvider(), Iterations = 1, Threads = 1, Seed = request.Seed });

    private History Play()
    {
        // A move that is listed twice comes twice as often.
        Action[] moves =
        [
            Break, Break, Break, Repair, Repair, BeginSearch, BeginSearch, BeginSearch, EndSearch, EndSearch, EndSearch,
            () => run.SetClock(AnyInstant(), AnyClock()), () => run.Step(), () => run.AdvanceTo(AnyInstant()),
        ];
        Look();
        for (var move = 0; move < Moves && !run.IsFinished; move++)
        {
            Command(moves[random.Next(moves.Length)]);
        }

        for (var step = 0; step < CalmSteps && !run.IsFinished; step++)
        {
            Command(Calm);
        }

        Array.ForEach(moves, Command);
        return new History(document, NetIds.Describe(run.Setup.Net), orders, events, snapshots);
    }

    private void Command(Action move)
    {
        try
        {
            move();
        }
        catch (RefusalException) when (run.IsFinished)
        {
            // The rules see to it that a refusal changed nothing.
        }

        Look();
    }

    private void Look() => snapshots.Add(projection.Take([], TimeSpan.Zero));

    private void Break()
    {
        SimTime? repair = random.Next(4) == 0 ? null : AnyTime();
        var machine = AnyMachine();
        run.Break(AnyInstant(), machine, repair);
        orders.Add(new Order(run.Now.Units, new FaultRequest(document.Machines[machine].Id, repair?.Units)));
    }

    private void Repair()
    {
        var machine = AnyMachine();
        run.Repair(AnyInstant(), machine);
        orders.Add(new Order(run.Now.Units, new RepairRequest(document.Machines[machine].Id)));
    }

    private void BeginSearch()
    {
        if (run.WantedSearch is not null)
        {
            var request = run.PrepareSearch(hold: random.Next(2) == 0 ? SimTime.Zero : AnyTime());
            searches.Add((request.Id, random.Next(6) == 0 ? null : Search(run.Setup, request)));
        }
    }

    // Mostly the latest, but any search may answer: late, stale, or for a second time.
    private void EndSearch()
    {
        if (searches.Count > 0)
        {
            var (id, result) = searches[random.Next(4) == 0 ? random.Next(searches.Count) : searches.Count - 1];
            run.ConcludeSearch(AnyInstant(), id, result);
        }
    }

    private void Calm()
    {
        if (!run.Step() && run.WantedSearch is { } id)
        {
            run.ConcludeSearch(run.Now, id, Search(run.Setup, run.PrepareSearch()));
        }
    }

    private SimTime AnyInstant() => random.Next(3) switch
    {
        0 => run.Now,
        1 when run.NextEventAt != SimTime.Never => run.NextEventAt,
        _ => run.Now + AnyTime(),
    };

    private SimTime AnyTime() => Sketch.At(StormShop.Time(random));

    private int AnyMachine() => random.Next(document.Machines.Count);

    private ClockSettings AnyClock() => new(random.Next(4) == 0 ? ClockMode.Virtual : ClockMode.Real, random.Next(1, 100), Paused: random.Next(6) == 0);

    private FailureSettings AnyFailures() => random.Next(4) switch
    {
        0 => new FailureSettings { Scenario = random.Next(1, 5), Faults = random.Next(5) },
        1 => new FailureSettings { Mtbf = StormShop.LongestTime * random.Next(2, 6) },
        _ => new FailureSettings(),
    };
}
