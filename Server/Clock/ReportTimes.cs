using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>Puts the floor's own times on a shadow run's clock.</summary>
internal sealed class ReportTimes(RunClock clock, TimeProvider wall)
{
    private static readonly TimeSpan MostAheadOfWall = TimeSpan.FromMinutes(1);

    // Passing time costs a step for each change of shift.
    private static readonly TimeSpan LongestLeap = TimeSpan.FromDays(366);

    // Work may have begun before the run did; a clock that is further behind has not been set.
    private static readonly TimeSpan MostBeforeStart = TimeSpan.FromDays(1);

    /// <summary>What the clock of a shadow run shows by the calendar, if it follows the wall and its shop has a start.</summary>
    public SimTime? ByCalendar(Run run) =>
        run is { IsShadow: true, Clock: { FollowWallClock: true, Paused: false }, Shop.Rules.Epoch: { } epoch } ? epoch.TimeOf(wall.GetUtcNow()) : null;

    /// <summary>The report, with a date turned into a time.</summary>
    public MachineReport Timed(ClockCommand.ReceiveReport command, Run run, long arrival)
    {
        if (ByCalendar(run) + Length(MostAheadOfWall, run) < SimTime.Zero)
        {
            throw new RefusalException(
                Refusal.Conflict,
                $"The shop starts at {run.Shop.InstantText(SimTime.Zero)}, and takes no report before. To begin now, make a run with an earlier start.");
        }

        if (command.Date is null)
        {
            return command.Message;
        }

        var epoch = run.Shop.Rules.Epoch;
        var date = ShopDates.Parse(command.Date, epoch?.Zone ?? TimeZoneInfo.Utc) ?? throw InputErrors.Only("time", ShopDates.NoDate(command.Date));
        var time = epoch is not null ? epoch.TimeOf(date)
            : clock.Settings.Mode == ClockMode.Real ? Shown(run, arrival) + Length(date - wall.GetUtcNow() + wall.GetElapsedTime(arrival), run)
            : throw InputErrors.Only("time", "is a date, but the shop has no start and the clock is virtual; send a number");
        return command.Message with { Time = time < SimTime.Zero && time + Length(MostBeforeStart, run) >= SimTime.Zero ? 0 : time.Units };
    }

    /// <summary>The report's time, if it lies ahead and the run may go there.</summary>
    public SimTime? LeapFor(MachineReport report, Run run, long arrival)
    {
        var furthest = clock.Settings is { FollowWallClock: true, Paused: false }
            ? Length(MostAheadOfWall, run)
            : SimTime.Max(Length(LongestLeap, run), SimTime.FromUnits(run.FirstPlan.Makespan));
        return report.Time is { } units && units > run.Now.Units && units <= (Shown(run, arrival) + furthest).Units && run.Judge(report).CheckNames() is null
            ? SimTime.FromUnits(units)
            : null;
    }

    private static SimTime Length(TimeSpan span, Run run) => SimTime.FromUnits(span.TotalSeconds / run.Shop.TimeUnit.Seconds);

    private SimTime Shown(Run run, long arrival) => clock.FollowsWall ? clock.At(arrival) : run.Now;
}
