using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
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
    private readonly HashSet<int> judgedByFutures = [];
    private readonly Run run;
    private readonly StormCommands commands;
    private readonly bool isPlain;
    private readonly List<(long From, PetriNet Net)> nets = [];
    private readonly RunProjection projection;
    private readonly List<RunEvent> events = [];
    private readonly List<RunSnapshot> snapshots = [];
    private readonly List<Order> orders = [];
    private readonly List<(int Id, SearchResult? Result)> searches = [];

    private Storm(int seed, IPolicy policy, bool isPlain, Works? works)
    {
        (random, this.isPlain) = (new Random(seed), isPlain);
        document = isPlain ? StormShop.Draw(random) : works is { } features ? WorksShop.Draw(random, features) : StormShop.DrawConstrained(random);
        commands = new StormCommands(random, document, works);
        var settings = new RunSettings { Seed = seed, Objective = (ObjectiveKind)random.Next(3), Alpha = random.Next(5) / 4.0 };
        if (!isPlain)
        {
            settings = settings with { Stability = random.Next(4) == 0 ? 0.5 : 0, Arrivals = random.Next(4) == 0 ? new(random.Next(4, 20), random.Next(1, 5)) : null };
        }

        var setup = new RunSetup(ShopValidator.Validate(document), settings, AnyFailures())
        {
            Policy = policy,
            Clock = AnyClock(),
            FaultsKept = random.Next(2) == 0 ? 4 : 500,
            Script = [.. Enumerable.Range(0, random.Next(4)).Select(_ => new Failure(AnyMachine(), Sketch.At(random.Next(15)), AnyTime()))],
        };
        nets.Add((0, setup.Net));
        run = new Run(setup, Search(setup, setup.FirstSearch).Schedule, Note);
        projection = new RunProjection("storm", run);
    }

    /// <summary>Played once with random plans, for all the tests that look into them.</summary>
    public static IReadOnlyList<Lazy<History>> Samples { get; } = [.. Enumerable.Range(0, 80).Select(seed => new Lazy<History>(() => Play(seed, new RandomPolicy())))];

    /// <param name="isPlain">Only the paper's shop, and only faults and repairs.</param>
    /// <param name="works">What the shop has beyond the constraints of the others.</param>
    public static History Play(int seed, IPolicy policy, bool isPlain = false, Works? works = null) => new Storm(seed, policy, isPlain, works).Play();

    private SearchResult Search(RunSetup setup, SearchRequest request)
    {
        var options = new SearchOptions { Clock = new FakeTimeProvider(), Iterations = 1, Threads = 1, Seed = request.Seed };
        var result = Planner.Plan(setup.Policy, request.Problem, options);
        if (result.Basis != PlanBasis.Exact)
        {
            judgedByFutures.Add(request.Id);
        }

        return result;
    }

    private History Play()
    {
        // A move that is listed twice comes twice as often.
        Action[] moves =
        [
            Break, Break, Break, Repair, Repair, BeginSearch, BeginSearch, BeginSearch, EndSearch, EndSearch, EndSearch,
            () => run.SetClock(AnyInstant(), AnyClock()), () => run.Step(), () => run.AdvanceTo(AnyInstant()),
        ];
        moves = isPlain ? moves : [.. moves, .. Enumerable.Repeat(Intervene, 9), BreakUntilRepaired, Misuse, () => run.Reschedule(AnyInstant()), () => SetFailures(AnyFailures())];
        Look();
        for (var move = 0; move < Moves && !run.IsFinished; move++)
        {
            Command(moves[random.Next(moves.Length)]);
        }

        if (!isPlain)
        {
            Command(StopDisturbing);
        }

        var open = run.Shop.Jobs.Select(job => job.Id).ToList();
        for (var step = 0; step < CalmSteps && !run.IsFinished && (run.Orders is null || open.Exists(id => run.Shop.FindJob(id) is not null)); step++)
        {
            Command(GoOn);
        }

        Array.ForEach(run.IsFinished ? moves : [], Command);
        return new History(document, nets.ConvertAll<(long, NetDescription)>(entry => (entry.From, NetIds.Describe(entry.Net))), orders, events, snapshots)
        {
            JudgedByFutures = judgedByFutures,
        };
    }

    private void Note(RunEvent happening)
    {
        events.Add(happening);
        if (run is not null && run.Floor.Net != nets[^1].Net)
        {
            nets.Add((happening.Sequence, run.Floor.Net));
        }
    }

    private void Intervene()
    {
        var command = commands.Any(snapshots[^1]);
        try
        {
            run.Apply(AnyInstant(), command);
            orders.Add(new Order(run.Now.Units, command));
        }
        catch (RefusalException)
        {
            // What it was meant for may have started, ended or left by its instant.
        }
    }

    private void Misuse()
    {
        // Any command first lets what is due happen, so that is done before the comparison.
        for (long sequence = -1; sequence != run.Sequence; run.SetClock(run.Now, run.Clock))
        {
            sequence = run.Sequence;
        }

        var (command, before) = (commands.Bad(projection.Take([], TimeSpan.Zero)), Picture());
        var refusal = Record.Exception(() => run.Apply(run.Now, command));
        orders.Add(new Order(run.Now.Units, new Misuse(command, refusal is RefusalException, before, Picture())));

        string Picture() => JsonSerializer.Serialize(new RunProjection("storm", run).Take([], TimeSpan.Zero));
    }

    private void BreakUntilRepaired()
    {
        var request = new FaultRequest(document.Machines[AnyMachine()].Id, random.Next(2) == 0 ? null : StormShop.Time(random), UntilRepaired: true);
        var fault = run.Break(AnyInstant(), request);
        orders.Add(new Order(fault.At, request, fault.Id));
    }

    private void SetFailures(FailureSettings settings) => run.Take(AnyInstant(), new RunCommand.SetFailures(settings));

    private void StopDisturbing()
    {
        SetFailures(new FailureSettings { FromShop = false });
        foreach (var (number, machine) in document.Machines.Index())
        {
            run.Repair(run.Now, number);
            orders.Add(new Order(run.Now.Units, new RepairRequest(machine.Id)));
        }

        while (run.Absences.All.Find(absence => absence.Until > run.Now) is { } absence)
        {
            run.Apply(run.Now, new Intervention.EndAbsence(run.Shop.Workers[absence.Worker].Id));
        }

        orders.Add(new Order(run.Now.Units, new Calm(run.Sequence)));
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

    private void GoOn()
    {
        if ((!run.Step() || random.Next(4) == 0) && run.WantedSearch is { } id)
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

    private FailureSettings AnyFailures()
    {
        var settings = new FailureSettings { HideRepairs = !isPlain && random.Next(2) == 0 };
        return random.Next(4) switch
        {
            0 => settings with { Scenario = random.Next(1, 5), Faults = random.Next(5) },
            1 => settings with { Mtbf = StormShop.LongestTime * random.Next(2, 6) },
            _ => settings,
        };
    }
}
