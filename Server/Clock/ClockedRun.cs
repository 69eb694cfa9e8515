using PetNMA.Server.Searches;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Clock;

/// <summary>A run, or the lanes of a race, under one clock: turns commands and the passing of wall time into calls on the state machine.</summary>
internal sealed class ClockedRun : IDisposable
{
    // Bounds one turn of the loop, so that commands get in while virtual time races or real time lags.
    private const int InstantsPerTurn = 200;

    private readonly RunSearches[] searches;
    private readonly TimeProvider wall;
    private readonly RunClock clock;
    private readonly IdempotencyKeys keys;
    private readonly ReportTimes reportTimes;
    private int stepsOwed;

    /// <param name="newSearches">Each lane searches on its own.</param>
    /// <param name="answered">The keys that the run has answered before.</param>
    /// <param name="storedAt">When the clock last showed the run's time, if it is taken up again.</param>
    public ClockedRun(IReadOnlyList<RecordedRun> lanes, Func<RunSearches> newSearches, TimeProvider wall, IEnumerable<KeyedFault>? answered = null, DateTimeOffset? storedAt = null)
    {
        (Lanes, searches, this.wall) = (new Lanes(lanes), [.. lanes.Select(_ => newSearches())], wall);
        keys = new IdempotencyKeys(answered ?? []);
        clock = new RunClock(wall, Run.Shop.TimeUnit, Run.Clock);
        var outage = Run.Clock.FollowWallClock && clock.FollowsWall && wall.GetUtcNow() - storedAt is { Ticks: > 0 } away ? clock.LengthOf(away) : SimTime.Zero;
        reportTimes = new ReportTimes(clock, wall);
        clock.Set(Run.Clock, reportTimes.ByCalendar(Run) ?? Lanes.Now + outage, wall.GetTimestamp());
    }

    public Lanes Lanes { get; }

    public ClockSettings Clock => clock.Settings;

    public bool HasEventsToStore => Lanes.All.Any(lane => lane.HasEventsToStore);

    private Run Run => Lanes.Lead.Run;

    /// <summary>How long the next event has been due. Null if it is not, or if time does not follow the wall.</summary>
    public TimeSpan? LagAt(long timestamp) => clock.FollowsWall && Lanes.NextEventAt <= clock.At(timestamp) ? clock.WallTimeSince(Lanes.NextEventAt, timestamp) : null;

    /// <summary>Time that does not follow the wall moves only by steps when paused, and in a shadow run by the reports' own times.</summary>
    private bool StandsStill => clock.Settings.Paused || (Run.IsShadow && !clock.FollowsWall);

    /// <summary>Does what is due, and says how long nothing more will be.</summary>
    public TimeSpan Turn(long timestamp)
    {
        foreach (var (lane, own) in Lanes.All.Zip(searches))
        {
            if (own.TakeAnswer() is var (id, result))
            {
                lane.Take(Reach(timestamp), RunCommand.Conclude.Now(id, result));
            }
        }

        if (clock.FollowsWall)
        {
            Lanes.AdvanceTo(Reach(timestamp));
        }
        else
        {
            StepWithoutWall();
        }

        foreach (var (lane, own) in Lanes.All.Zip(searches))
        {
            own.Follow(lane.Run, clock);
        }

        return Lanes.NextEventAt == SimTime.Never || StandsStill && stepsOwed == 0 ? TimeSpan.MaxValue
            : clock.FollowsWall ? clock.WallTimeUntil(Lanes.NextEventAt, timestamp)
            : TimeSpan.Zero;
    }

    /// <summary>What the store does not have yet.</summary>
    /// <param name="isLast">Adds a checkpoint, so that the next start, maybe of a newer release, has nothing to replay.</param>
    public List<Commit> TakeCommits(bool isLast = false)
    {
        var lag = clock.FollowsWall ? clock.WallTimeOf(clock.At(wall.GetTimestamp()) - Lanes.Now) : TimeSpan.Zero;
        return [.. Lanes.All.Select(lane => lane.TakeCommit(wall.GetUtcNow() - lag, isLast)).OfType<Commit>()];
    }

    /// <summary>Passes the time up to a report's own, if that lies ahead. Gives the search that must end first, where time waits for one.</summary>
    public Task? Approach(ClockCommand.ReceiveReport report, long arrival)
    {
        if (!Run.IsShadow || clock.FollowsWall)
        {
            return null;
        }

        Turn(arrival);
        if (reportTimes.LeapFor(reportTimes.Timed(report, Run, arrival), Run, arrival) is { } ahead)
        {
            // A start comes last at its instant.
            StepBefore(report.Message.State == ReportedState.Started ? ahead + SimTime.Tick : ahead);
        }

        searches[0].Follow(Run, clock);
        return Run.WaitsForSearch ? searches[0].UnderWay : null;
    }

    /// <param name="arrival">The command takes the simulated time of this timestamp.</param>
    public Fault? Execute(RunCommand command, long arrival) =>
        command is ClockCommand own ? own.Execute(this, arrival) : Lanes.Take(Reach(arrival), command).Fault;

    public Fault BreakOnce(FaultRequest request, string? key, string? by, long arrival) => keys.Once(key, request, () =>
    {
        var (fault, lane) = Lanes.Take(Reach(arrival), new RunCommand.Break(request) { By = by });
        if (key is not null)
        {
            lane.Remember(new KeyedFault(key, request, fault!));
        }

        return fault!;
    });

    public Fault? ReportAtItsTime(ClockCommand.ReceiveReport received, long arrival)
    {
        var (report, at) = (reportTimes.Timed(received, Run, arrival), Reach(arrival));
        if (reportTimes.LeapFor(report, Run, arrival) is { } ahead && ahead > at)
        {
            StepBefore(at = ahead);

            // A clock that follows the wall catches up by itself; any other goes on from the report.
            if (!clock.Settings.FollowWallClock)
            {
                clock.Set(clock.Settings, at, arrival);
            }
        }

        return Lanes.Take(at, new RunCommand.Report(report) { By = received.By }).Fault;
    }

    public void StepOnce(string? by, long arrival)
    {
        Run.RequireUnfinished();
        SetClock(clock.Settings with { Paused = true }, by, arrival);
        stepsOwed++;
        StepWithoutWall();
    }

    public void Restart(long? newSeed, string? by, long arrival)
    {
        Run.RequireSimulated("start again; create a new run");
        Dispose();
        stepsOwed = 0;
        var (seed, failures) = (newSeed ?? Run.Setup.Settings.Seed, Run.Failures);
        foreach (var lane in Lanes.All)
        {
            lane.Restart(lane.Run.Setup.Again(seed, clock.Settings, failures), by);
        }

        clock.Set(clock.Settings, SimTime.Zero, arrival);
    }

    public void SetClock(ClockSettings settings, string? by, long arrival)
    {
        foreach (var lane in Lanes.All.Where(lane => lane.Run.Clock.Mode != settings.Mode))
        {
            SearchLimit.Require(lane.Run.Setup with { Clock = settings, Failures = lane.Run.Failures });
        }

        Execute(new RunCommand.SetClock(settings) { By = by }, arrival);
        clock.Set(settings, reportTimes.ByCalendar(Run) ?? Lanes.Now, arrival);
        stepsOwed = settings.Paused ? stepsOwed : 0;
    }

    public void Dispose() => Array.ForEach(searches, own => own.Dispose());

    private void StepBefore(SimTime instant)
    {
        while (Lanes.NextEventAt < instant)
        {
            Lanes.Step();
        }
    }

    /// <summary>Passes the events before the timestamp, and gives its instant, or how far the run got if it lags.</summary>
    private SimTime Reach(long timestamp)
    {
        var instant = clock.FollowsWall ? SimTime.Max(Lanes.Now, clock.At(timestamp)) : Lanes.Now;
        for (var passed = 0; Lanes.NextEventAt < instant; passed++)
        {
            if (passed == InstantsPerTurn)
            {
                return Lanes.Now;
            }

            Lanes.Step();
        }

        return instant;
    }

    /// <summary>A step that is asked for during a search is taken after it.</summary>
    private void StepWithoutWall()
    {
        var steps = 0;
        while (steps < (StandsStill ? stepsOwed : InstantsPerTurn) && Lanes.Step())
        {
            steps++;
        }

        stepsOwed = Math.Max(0, stepsOwed - steps);
    }
}
