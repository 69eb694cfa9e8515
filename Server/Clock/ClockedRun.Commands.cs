using System.Diagnostics;
using PetNMA.Server.Access;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Clock;

// Turns a command into the run's input, at the simulated time of its arrival.
internal sealed partial class ClockedRun
{
    /// <summary>Passes the time up to a report's own, if that lies ahead. Gives the search that must end first, where time waits for one.</summary>
    public Task? Approach(RunCommand.Report report, long arrival)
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
    public Fault? Execute(RunCommand command, long arrival)
    {
        switch (command)
        {
            case RunCommand.TriggerFault(var request, var key):
                return keys.Once(key, request, () => Break(request, key, command.By, arrival));
            case RunCommand.Intervene(var intervention):
                return Give(new RunInput.Intervene(intervention));
            case RunCommand.TriggerRandomFault:
                return Give(new RunInput.BreakAny());
            case RunCommand.Reschedule:
                return Give(new RunInput.Reschedule());
            case RunCommand.SetRandomFailures(var on):
                return on == Run.Failures.IsOn ? null : Give(new RunInput.SetFailures(FailureSwitch.Turn(Lanes.Lead, on, clock.Settings.Mode)));
            case RunCommand.Repair(var request):
                return Give(new RunInput.Repair(request.Machine));
            case RunCommand.Report({ State: ReportedState.Down or ReportedState.Up } level) signal when !Run.IsShadow || signal is { IsOld: true, Date: null, Message.Time: null }:
                return Give(new RunInput.Signal(level, signal.IsOld));
            case RunCommand.Report report when Run.IsShadow:
                return Report(reportTimes.Timed(report, Run, arrival), command.By, arrival);
            case RunCommand.Report(var message):
                return Give(new RunInput.Report(message));
            case RunCommand.DismissReport(var id):
                return Give(new RunInput.DismissReport(id));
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
                Run.RequireSimulated("start again; create a new run");
                Restart(seed ?? Run.Setup.Settings.Seed, command.By, arrival);
                return null;
            default:
                throw new UnreachableException();
        }

        Fault? Give(RunInput input) => Take(input with { By = command.By }, arrival);
    }

    private Fault? Take(RunInput input, long timestamp) => Lanes.Take(Reach(timestamp), input).Fault;

    private Fault Break(FaultRequest request, string? key, string? by, long arrival)
    {
        var (fault, lane) = Lanes.Take(Reach(arrival), new RunInput.Break(request) { By = by });
        if (key is not null)
        {
            lane.Remember(new KeyedFault(key, request, fault!));
        }

        return fault!;
    }

    private Fault? Report(MachineReport report, string? by, long arrival)
    {
        var at = Reach(arrival);
        if (reportTimes.LeapFor(report, Run, arrival) is { } ahead && ahead > at)
        {
            StepBefore(at = ahead);

            // A clock that follows the wall catches up by itself; any other goes on from the report.
            if (!clock.Settings.FollowWallClock)
            {
                clock.Set(clock.Settings, at, arrival);
            }
        }

        return Lanes.Take(at, new RunInput.Report(report) { By = by }).Fault;
    }

    private void Restart(long seed, string? by, long arrival)
    {
        Dispose();
        stepsOwed = 0;
        var failures = Run.Failures;
        foreach (var lane in Lanes.All)
        {
            lane.Restart(lane.Run.Setup.Again(seed, clock.Settings, failures), by);
        }

        clock.Set(clock.Settings, SimTime.Zero, arrival);
    }

    private void SetClock(ClockSettings settings, string? by, long arrival)
    {
        foreach (var lane in Lanes.All.Where(lane => lane.Run.Clock.Mode != settings.Mode))
        {
            SearchLimit.Require(lane.Run.Setup with { Clock = settings, Failures = lane.Run.Failures });
        }

        Take(new RunInput.SetClock(settings) { By = by }, arrival);
        clock.Set(settings, reportTimes.ByCalendar(Run) ?? Lanes.Now, arrival);
        stepsOwed = settings.Paused ? stepsOwed : 0;
    }
}
