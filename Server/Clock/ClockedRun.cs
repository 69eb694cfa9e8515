using System.Diagnostics;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Clock;

/// <summary>A run under its clock: turns commands and the passing of wall time into calls on the state machine.</summary>
internal sealed class ClockedRun : IDisposable
{
    // Bounds one turn of the loop, so that commands get in while virtual time races or real time lags.
    private const int InstantsPerTurn = 200;

    private readonly RecordedRun recorded;
    private readonly RunSearches searches;
    private readonly TimeProvider wall;
    private readonly RunClock clock;
    private readonly IdempotencyKeys keys;
    private int stepsOwed;

    /// <param name="answered">The keys that the run has answered before.</param>
    /// <param name="storedAt">When the clock last showed the run's time, if it is taken up again.</param>
    public ClockedRun(RecordedRun recorded, RunSearches searches, TimeProvider wall, IEnumerable<KeyedFault>? answered = null, DateTimeOffset? storedAt = null)
    {
        (this.recorded, this.searches, this.wall) = (recorded, searches, wall);
        keys = new IdempotencyKeys(answered ?? [], recorded.Remember);
        clock = new RunClock(wall, Run.Shop.TimeUnit, Run.Clock);
        var outage = Run.Clock.FollowWallClock && clock.FollowsWall && wall.GetUtcNow() - storedAt is { Ticks: > 0 } away ? clock.LengthOf(away) : SimTime.Zero;
        clock.Set(Run.Clock, Run.Now + outage, wall.GetTimestamp());
    }

    /// <summary>It changes as jobs come and go.</summary>
    public PetriNet Net => Run.Floor.Net;

    public bool HasEventsToStore => recorded.HasEventsToStore;

    private Run Run => recorded.Run;

    /// <summary>Does what is due, and says how long nothing more will be.</summary>
    public TimeSpan Turn(long timestamp)
    {
        if (searches.TakeAnswer() is var (id, result))
        {
            Take(new RunInput.Conclude(id, result), timestamp);
        }

        if (clock.FollowsWall)
        {
            recorded.AdvanceTo(Reach(timestamp));
        }
        else
        {
            StepWithoutWall();
        }

        searches.Follow(Run, clock);
        return Run.NextEventAt == SimTime.Never || clock.Settings.Paused && stepsOwed == 0 ? TimeSpan.MaxValue
            : clock.FollowsWall ? clock.WallTimeUntil(Run.NextEventAt, timestamp)
            : TimeSpan.Zero;
    }

    /// <param name="arrival">The command takes the simulated time of this timestamp.</param>
    public Fault? Execute(RunCommand command, long arrival)
    {
        switch (command)
        {
            case RunCommand.TriggerFault(var request, var key):
                return keys.Once(key, request, () => Give(new RunInput.Break(request))!);
            case RunCommand.Intervene(var intervention):
                return Give(new RunInput.Intervene(intervention));
            case RunCommand.TriggerRandomFault:
                return Give(new RunInput.BreakAny());
            case RunCommand.Reschedule:
                return Give(new RunInput.Reschedule());
            case RunCommand.SetRandomFailures(var on):
                return on == Run.Failures.IsOn ? null : Give(new RunInput.SetFailures(RandomFailures(on)));
            case RunCommand.Repair(var request):
                return Give(new RunInput.Repair(request.Machine));
            case RunCommand.SetClock(var change):
                SetClock(RunClock.Changed(clock.Settings, change), command.By, arrival);
                return null;
            case RunCommand.Step:
                Run.RequireUnfinished();
                SetClock(clock.Settings with { Paused = true }, command.By, arrival);
                stepsOwed++;
                StepWithoutWall();
                return null;
            case RunCommand.Restart(var seed):
                searches.Dispose();
                stepsOwed = 0;
                recorded.Restart(Run.Setup.Again(seed ?? Run.Setup.Settings.Seed, clock.Settings, Run.Failures), command.By);
                clock.Set(clock.Settings, SimTime.Zero, arrival);
                return null;
            default:
                throw new UnreachableException();
        }

        Fault? Give(RunInput input) => Take(input with { By = command.By }, arrival);
    }

    /// <summary>What the store does not have yet. Null if there is nothing.</summary>
    /// <param name="isLast">Adds a checkpoint, so that the next start, maybe of a newer release, has nothing to replay.</param>
    public Commit? TakeCommit(bool isLast = false)
    {
        if (isLast)
        {
            recorded.Checkpoint();
        }

        var lag = clock.FollowsWall ? clock.WallTimeOf(clock.At(wall.GetTimestamp()) - Run.Now) : TimeSpan.Zero;
        return recorded.TakeCommit(wall.GetUtcNow() - lag);
    }

    public void Dispose() => searches.Dispose();

    private Fault? Take(RunInput input, long timestamp) => recorded.Take(Reach(timestamp), input);

    private FailureSettings RandomFailures(bool on)
    {
        var (own, off) = (recorded.Original.Failures, Run.Failures.Settings with { Scenario = null, Faults = null, Mtbf = null, FromShop = false });
        return !on ? off : own.IsOn ? own.Settings : off with { Mtbf = Pacing.Of(Run.Setup.Shop).Mtbf, FromShop = true };
    }

    private void SetClock(ClockSettings settings, string? by, long arrival)
    {
        Take(new RunInput.SetClock(settings) { By = by }, arrival);
        clock.Set(settings, Run.Now, arrival);
        stepsOwed = settings.Paused ? stepsOwed : 0;
    }

    /// <summary>Passes the events before the timestamp, and gives its instant, or how far the run got if it lags.</summary>
    private SimTime Reach(long timestamp)
    {
        var instant = clock.FollowsWall ? SimTime.Max(Run.Now, clock.At(timestamp)) : Run.Now;
        for (var passed = 0; Run.NextEventAt < instant; passed++)
        {
            if (passed == InstantsPerTurn)
            {
                return Run.Now;
            }

            recorded.Step();
        }

        return instant;
    }

    /// <summary>A step that is asked for during a search is taken after it.</summary>
    private void StepWithoutWall()
    {
        var steps = 0;
        while (steps < (clock.Settings.Paused ? stepsOwed : InstantsPerTurn) && recorded.Step())
        {
            steps++;
        }

        stepsOwed = Math.Max(0, stepsOwed - steps);
    }
}
