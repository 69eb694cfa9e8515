using System.Text.Json;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs.Storms;

namespace PetNMA.Simulation.Tests.Runs.Shadow;

/// <summary>The journal of a simulated run of a random shop, played into a shadow run as reports.</summary>
public class PlaybackTests
{
    private const int Seeds = 120;

    private static readonly SearchOptions Options = new() { Clock = new FakeTimeProvider(), Iterations = 1, Threads = 1 };

    private static readonly Lazy<Recording[]> Recordings = new(() => [.. Enumerable.Range(0, Seeds).Select(Record)]);

    [Fact]
    public void The_recordings_have_faults_setups_trips_breaks_and_varying_times()
    {
        Assert.Superset(
            new HashSet<EventKind> { EventKind.Failed, EventKind.SetupStarted, EventKind.Departed, EventKind.Closed, EventKind.Estimated, EventKind.Planned },
            Recordings.Value.Where(recording => recording.IsForeseeable).SelectMany(recording => recording.Events).Select(happening => happening.Kind).ToHashSet());
        Assert.Contains(Recordings.Value, recording => recording.Run.Shop.Rules.Variation > 0);
        Assert.Contains(Recordings.Value, recording => recording.Run.Shop.Rules.Resumes && recording.Events.Any(happening => happening is { Kind: EventKind.Failed, Job: not null }));
        Assert.Contains(Recordings.Value, recording => recording.Run.FaultLog.Interrupted.Count > 0);
    }

    // Where times vary, only the simulated run knows how long an overrun will be, so its plans and assumed setups differ.
    [Fact]
    public void With_the_same_policy_and_seed_every_event_comes_again_at_its_time() => Assert.All(Recordings.Value.Where(recording => recording.IsForeseeable), recording =>
    {
        List<RunEvent> events = [];
        var shadow = Play(recording, recording.Seed, events.Add);

        Assert.Equal(Unordered(recording.Events), Unordered(events));
        Assert.Equal(recording.Run.Activities.Select(begun => $"{begun with { Id = 0 }}").Order(), shadow.Activities.Select(begun => $"{begun with { Id = 0 }}").Order());
        Assert.Equal(Look(recording.Run).Machines.Select(machine => machine.BusyTime), Look(shadow).Machines.Select(machine => machine.BusyTime));
        Assert.Equal(History(recording.Run), History(shadow));
    });

    [Fact]
    public void With_plans_of_its_own_the_work_and_the_faults_are_the_same() =>
        Assert.All(Recordings.Value, recording => Assert.Equal(History(recording.Run), History(Play(recording, recording.Seed + 1))));

    [Fact]
    public void Reports_that_come_twice_change_nothing() => Assert.All(Recordings.Value.Take(40), recording =>
    {
        var (once, twice) = (Play(recording, recording.Seed), Play(recording, recording.Seed, copies: 2));

        Assert.Equal((once.Sequence, History(once)), (twice.Sequence, History(twice)));
    });

    [Fact]
    public void Reports_that_come_late_keep_their_own_times() => Assert.All(Recordings.Value.Where(recording => recording.HidesRepairs), recording =>
    {
        List<RunEvent> events = [];
        var shadow = Play(recording, recording.Seed, events.Add, delay: 0.4);

        Assert.Equal(History(recording.Run, withPieces: false), History(shadow, withPieces: false));
        Assert.Equal(events.Select(happening => happening.Time).Order(), events.Select(happening => happening.Time));
    });

    [Fact]
    public void Reports_in_any_order_leave_a_run_that_replays_and_can_be_simulated_to_its_end() => Assert.All(Recordings.Value.Take(50), recording =>
    {
        var random = new Random(recording.Seed);
        List<RunEvent> events = [];
        var shadow = Begin(recording, recording.Seed, ClockMode.Real, events.Add);
        var (opening, told) = (shadow.Save(), events.Count);
        List<TakenInput> inputs = [];
        for (var move = 0; move < 60 && !shadow.IsFinished; move++)
        {
            var at = shadow.Now + Sketch.At(StormShop.Time(random) / 2);
            while (shadow.NextEventAt < at)
            {
                shadow.Step();
            }

            var report = recording.Reports[random.Next(recording.Reports.Count)];
            var input = new TakenInput(shadow.Sequence, shadow.Now, at, random.Next(10) switch
            {
                < 3 when shadow.WantedSearch is { } id => RunCommand.Conclude.Now(id, Search(shadow.Setup, shadow.PrepareSearch(Sketch.At(random.Next(2))))),
                3 => new RunCommand.Intervene(new Intervention.AddStop(report.Machine, null, 1.5)),
                < 7 when shadow.RefusedReports is [.., { Remedy: { } remedy }] => new RunCommand.Report(remedy),
                _ => new RunCommand.Report(report with
                {
                    Time = random.Next(3) == 0 ? null : Math.Max(0, at.Units - random.Next(4)),
                    Index = random.Next(
                    2) == 0 ? null : report.Index
                }),
            });
            var refusal = Xunit.Record.Exception(() => shadow.Take(at, input.Input));
            Assert.True(refusal is null or RefusalException, $"Seed {recording.Seed}: {refusal}");
            inputs.AddRange(shadow.Sequence > input.After ? [input with { Refused = refusal is not null }] : []);
        }

        List<RunEvent> again = [];
        new Replayer(RunCopies.Restore(shadow.Setup, opening, again.Add), inputs).Arrive(shadow.Sequence, shadow.Now);
        Assert.Equal(JsonSerializer.Serialize(events.Skip(told)), JsonSerializer.Serialize(again));

        var fork = shadow.Fork();
        for (var machine = 0; machine < fork.Shop.Machines.Length && !fork.IsFinished; machine++)
        {
            fork.Repair(fork.Now, machine);
        }

        Assert.False(fork.IsShadow && !fork.IsFinished);
        fork.AdvanceTo(fork.Now + Sketch.At(2000));
        Assert.True(fork.IsFinished);
        var work = Look(fork).Plan.Operations;
        Assert.All(work.GroupBy(step => step.Job), job => RequireApart(job));
        Assert.All(work.GroupBy(step => step.Machine), machine => RequireApart(machine.OrderBy(step => (step.Start, step.End))));

        static void RequireApart(IEnumerable<PlannedOperation> steps) => Assert.All(steps.Zip(steps.Skip(1)), pair => Assert.True(pair.First.Start <= pair.First.End && pair.First.End <= pair.Second.Start));
    });

    private static Recording Record(int seed)
    {
        var random = new Random(seed);
        var shop = ShopValidator.Validate(StormShop.DrawConstrained(random));
        var setup = new RunSetup(shop, new RunSettings { Seed = seed }, new FailureSettings { Mtbf = 30, HideRepairs = seed % 2 == 0 }) { Policy = new RandomPolicy() };
        List<RunEvent> events = [];
        return new Recording(seed, VirtualRun.Play(setup, Options, journal: events.Add), events);
    }

    private static Run Begin(Recording recording, int seed, ClockMode mode, Action<RunEvent>? journal)
    {
        var setup = new RunSetup(recording.Run.Setup.Shop, new RunSettings { Seed = seed, Shadow = true }, new FailureSettings()) { Policy = new RandomPolicy(), Clock = new(mode) };
        return new Run(setup, Search(setup, setup.FirstSearch).Schedule, journal);
    }

    private static Run Play(Recording recording, int seed, Action<RunEvent>? journal = null, int copies = 1, double delay = 0)
    {
        var shadow = Begin(recording, seed, ClockMode.Virtual, journal);
        foreach (var report in recording.Reports.SelectMany(report => Enumerable.Repeat(report, copies)))
        {
            var at = Sketch.At(report.Time!.Value + delay);
            while (shadow.WantedSearch is not null || shadow.NextEventAt < at || (shadow.NextEventAt == at && report.State == ReportedState.Started))
            {
                if (!shadow.Step())
                {
                    shadow.ConcludeSearch(shadow.Now, shadow.WantedSearch!.Value, Search(shadow.Setup, shadow.PrepareSearch()));
                }
            }

            shadow.Take(at, new RunCommand.Report(report));
        }

        Assert.True(shadow.IsFinished);
        return shadow;
    }

    private static SearchResult Search(RunSetup setup, SearchRequest request) => Planner.Plan(setup.Policy, request.Problem, Options with { Seed = request.Seed });

    private static RunSnapshot Look(Run run) => new RunProjection("run", run).Take([], TimeSpan.Zero);

    private static string History(Run run, bool withPieces = true) => Look(run) is var seen
        ? JsonSerializer.Serialize(new object[] { seen.Plan.Operations.Select(step => withPieces ? step : step with { Segments = null }), seen.Plan.Makespan, seen.Faults, seen.Interrupted })
        : "";

    // The events of one instant come in the order of the reports, and a shift may change at the last before its end is reported.
    private static IEnumerable<string> Unordered(List<RunEvent> events) => events
        .Where(happening => happening.Kind is not (EventKind.Created or EventKind.Drawn))
        .Where(happening => happening.Time < events[^1].Time || happening.Kind is not (EventKind.Closed or EventKind.Opened))
        .Select(happening => JsonSerializer.Serialize(happening with { Sequence = 0, Operations = null }, WireJson.Options))
        .Order(StringComparer.Ordinal);

    private sealed record Recording(int Seed, Run Run, List<RunEvent> Events)
    {
        public override string ToString() => $"Seed {Seed}";

        public bool HidesRepairs => Run.Failures.Settings.HideRepairs == true;

        public bool IsForeseeable => Run.Shop.Rules.Variation == 0;

        public List<MachineReport> Reports { get; } =
        [
            .. Events.Select(happening => (happening, State: happening.Kind switch
                {
                    EventKind.Started => ReportedState.Started,
                    EventKind.Ended => ReportedState.Ended,
                    EventKind.Failed => ReportedState.Down,
                    EventKind.Repaired => ReportedState.Up,
                    _ => (ReportedState?)null,
                }))
                .Where(entry => entry.State is not null)
                .Select(entry => new MachineReport(entry.happening.Machine!, entry.State!.Value)
                {
                    Job = entry.State == ReportedState.Down ? null : entry.happening.Job,
                    Index = entry.State == ReportedState.Down ? null : entry.happening.Index,
                    Time = entry.happening.Time,
                    Repair = entry.happening.Repair,
                }),
        ];
    }
}
