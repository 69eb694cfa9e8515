using System.Diagnostics;
using PetNMA.Server.Feed;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>A run under its clock: turns commands and the passing of wall time into calls on the state machine.</summary>
internal sealed class ClockedRun : IDisposable
{
    // Bounds one turn of the loop, so that commands get in while virtual time races or real time lags.
    private const int InstantsPerTurn = 200;

    private readonly SearchResult firstPlan;
    private readonly FailureModel ownFailures;
    private readonly RunSearches searches;
    private readonly RunPublisher publisher;
    private readonly RunClock clock;
    private readonly IdempotencyKeys keys = new();
    private Run run;
    private int stepsOwed;

    public ClockedRun(RunSetup setup, SearchResult firstPlan, RunSearches searches, RunPublisher publisher, TimeProvider wall)
    {
        this.firstPlan = firstPlan;
        ownFailures = setup.Failures;
        this.searches = searches;
        this.publisher = publisher;
        run = Begin(setup, lastSequence: 0);
        clock = new RunClock(wall, setup.Shop.TimeUnit, setup.Clock);
    }

    /// <summary>It changes as jobs come and go.</summary>
    public PetriNet Net => run.Floor.Net;

    /// <summary>Does what is due, and says how long nothing more will be.</summary>
    public TimeSpan Turn(long timestamp)
    {
        if (searches.TakeAnswer() is var (id, result))
        {
            run.ConcludeSearch(Reach(timestamp), id, result);
        }

        if (clock.FollowsWall)
        {
            run.AdvanceTo(Reach(timestamp));
        }
        else
        {
            StepWithoutWall();
        }

        searches.Follow(run, clock);
        return run.NextEventAt == SimTime.Never || clock.Settings.Paused && stepsOwed == 0 ? TimeSpan.MaxValue
            : clock.FollowsWall ? clock.WallTimeUntil(run.NextEventAt, timestamp)
            : TimeSpan.Zero;
    }

    /// <param name="arrival">The command takes the simulated time of this timestamp.</param>
    public Fault? Execute(RunCommand command, long arrival)
    {
        switch (command)
        {
            case RunCommand.TriggerFault(var request, var key):
                return keys.Once(key, request, () => run.Break(Reach(arrival), request));
            case RunCommand.Intervene(var intervention):
                run.Apply(Reach(arrival), intervention);
                break;
            case RunCommand.TriggerRandomFault:
                return run.BreakAny(Reach(arrival));
            case RunCommand.Reschedule:
                run.Reschedule(Reach(arrival));
                break;
            case RunCommand.SetRandomFailures(var on):
                SetRandomFailures(on, arrival);
                break;
            case RunCommand.Repair(var request):
                run.Repair(Reach(arrival), run.MachineNamed(request.Machine));
                break;
            case RunCommand.SetClock(var change):
                SetClock(RunClock.Changed(clock.Settings, change), arrival);
                break;
            case RunCommand.Step:
                run.RequireUnfinished();
                SetClock(clock.Settings with { Paused = true }, arrival);
                stepsOwed++;
                StepWithoutWall();
                break;
            case RunCommand.Restart(var seed):
                searches.Dispose();
                stepsOwed = 0;
                run = Begin(run.Setup.Again(seed ?? run.Setup.Settings.Seed, clock.Settings, run.Failures), run.Sequence);
                clock.Set(clock.Settings, SimTime.Zero, arrival);
                break;
            default:
                throw new UnreachableException();
        }

        return null;
    }

    public void Dispose() => searches.Dispose();

    private Run Begin(RunSetup setup, long lastSequence)
    {
        var begun = new Run(setup, firstPlan.Schedule, publisher.Record, lastSequence);
        publisher.Begin(begun, firstPlan.Elapsed);
        return begun;
    }

    private void SetRandomFailures(bool on, long arrival)
    {
        if (on != run.Failures.IsOn)
        {
            var off = run.Failures.Settings with { Scenario = null, Faults = null, Mtbf = null, FromShop = false };
            var settings = !on ? off : ownFailures.IsOn ? ownFailures.Settings : off with { Mtbf = Pacing.Of(run.Setup.Shop).Mtbf, FromShop = true };
            run.SetFailures(Reach(arrival), FailureModel.For(run.Shop, settings));
        }
    }

    private void SetClock(ClockSettings settings, long arrival)
    {
        run.SetClock(Reach(arrival), settings);
        clock.Set(settings, run.Now, arrival);
        stepsOwed = settings.Paused ? stepsOwed : 0;
    }

    /// <summary>Passes the events before the timestamp, and gives its instant, or how far the run got if it lags.</summary>
    private SimTime Reach(long timestamp)
    {
        var instant = clock.FollowsWall ? SimTime.Max(run.Now, clock.At(timestamp)) : run.Now;
        for (var passed = 0; run.NextEventAt < instant; passed++)
        {
            if (passed == InstantsPerTurn)
            {
                return run.Now;
            }

            run.Step();
        }

        return instant;
    }

    /// <summary>A step that is asked for during a search is taken after it.</summary>
    private void StepWithoutWall()
    {
        var steps = 0;
        while (steps < (clock.Settings.Paused ? stepsOwed : InstantsPerTurn) && run.Step())
        {
            steps++;
        }

        stepsOwed = Math.Max(0, stepsOwed - steps);
    }
}
