using System.Collections.Concurrent;
using System.Text;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Searches;
using PetNMA.Server.Settings;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Server.Tests.Clock;

/// <summary>The small shop under a fake clock, with the test in the place of the loop and of the policy.</summary>
internal sealed class ClockBench : IPolicy, IDisposable
{
    private readonly FakeTimeProvider wall = new();
    private readonly RunPublisher publisher;
    private readonly ClockedRun run;
    private readonly BlockingCollection<HeldSearch> searches = [];

    public ClockBench(ClockSettings? clock = null, Failure[]? script = null, double? mtbf = null)
    {
        var shop = ShopJson.Read(Encoding.UTF8.GetBytes(TestHost.SmallShop), "test");
        var setup = new RunSetup(shop, new RunSettings(), new FailureSettings { Mtbf = mtbf }) { Clock = clock ?? new ClockSettings(), Policy = this, Script = script ?? [] };
        var plan = Schedule.FromSlots(shop, [new(0, At(0), At(10)), new(1, At(10), At(30)), new(0, At(10), At(15))]);
        var guard = new GuardedSearch(wall, new EngineSettings(), NullLogger<GuardedSearch>.Instance);
        publisher = new RunPublisher("run", wall);
        run = new ClockedRun([new RecordedRun(setup, new SearchResult(plan), publisher)], () => new RunSearches(guard, () => { }), wall);
        publisher.Publish();
    }

    public RunSnapshot Snapshot => publisher.Look();

    public RunFeed Feed => publisher.Feed;

    public static SimTime At(double units) => SimTime.FromUnits(units);

    /// <summary>Gives how long the loop would sleep.</summary>
    public TimeSpan Pass(double seconds)
    {
        wall.Advance(TimeSpan.FromTicks((long)Math.Round(seconds * TimeSpan.TicksPerSecond)));
        var sleep = run.Turn(wall.GetTimestamp());
        if (publisher.UntilFrame <= TimeSpan.Zero)
        {
            publisher.Publish();
        }

        return sleep;
    }

    /// <param name="secondsAgo">How long the command lay in the queue.</param>
    public void Do(RunCommand command, double secondsAgo = 0)
    {
        var arrival = wall.GetTimestamp();
        wall.Advance(TimeSpan.FromSeconds(secondsAgo));
        run.Execute(command, arrival);
        Pass(0);
    }

    public void Break(string machine, double repair) => Do(new RunCommand.Break(new FaultRequest(machine, repair)));

    public void SetClock(ClockMode? mode = null, double? speed = null, bool? paused = null) =>
        Do(new ClockCommand.ChangeClock(new ClockChange(mode, speed, paused)));

    public HeldSearch NextSearch() => searches.TryTake(out var search, Eventually.Deadline) ? search : throw new TimeoutException("No search began.");

    public async Task<Reschedule> ConcludedAsync()
    {
        await Eventually.Async(() =>
        {
            Pass(0);
            return Snapshot.Reschedules[^1].Outcome != RescheduleOutcome.Searching;
        });
        return Snapshot.Reschedules[^1];
    }

    SearchResult IPolicy.Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var search = new HeldSearch(problem, options, cancellation);
        searches.Add(search, CancellationToken.None);
        return search.Answer.Task.Wait(Eventually.Deadline, CancellationToken.None) ? new SearchResult(search.Answer.Task.Result) : throw new TimeoutException();
    }

    public void Dispose() => run.Dispose();
}

/// <summary>A search that lasts until the test answers it.</summary>
internal sealed record HeldSearch(Problem Problem, SearchOptions Options, CancellationToken Cancellation)
{
    public TaskCompletionSource<Schedule> Answer { get; } = new();

    /// <summary>Puts job A's second operation on the spare machine.</summary>
    public void AnswerWithSpare() => Answer.SetResult(Timetable.Build(
        Problem, Problem.Current!.Order.AsSpan(), Problem.Current.Slots.SetItem(1, new Slot(2, default, default)).AsSpan(), keepStarts: false));
}
