using System.Collections.Immutable;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

internal enum CrewFault
{
    None,
    Unable,
    OutOfHours,
    Busy,
    OutsideItsTime,
    WalksAway,
    WrongSetup,
    WrongRun,
}

/// <summary>Holds a crew that is given to the rule that <see cref="CrewRule"/> drafts by: one from an earlier plan, or a user's.</summary>
internal static class CrewCheck
{
    /// <param name="isBooked">The turns are in the rota already, and so are not in their own way.</param>
    public static CrewFault Of(Shop shop, Rota rota, int operation, in Slot slot, ImmutableArray<Turn> crew, SimTime setup, SimTime work, bool isBooked)
    {
        var named = shop.Operations[operation].ModeOn(slot.Machine).Workers;
        var scale = named.IsEmpty ? 0 : (double)work.Ticks / shop.Operations[operation].DurationOn(slot.Machine).Ticks;
        var pace = new Pace(named, shop.WorkersOf(slot.Machine), work, scale);
        var attendsRun = work > SimTime.Zero && shop.AttendanceOf(operation, slot.Machine) == Attendance.Always;
        var (setUp, left, isDone, until) = (SimTime.Zero, 1.0, false, slot.SetupStart);
        for (var number = 0; number < crew.Length; number++)
        {
            var (turn, place) = (crew[number], pace.PlaceOf(crew[number].Worker));
            if (place < 0 || turn.Start < until || turn.End <= turn.Start || turn.End > (attendsRun ? slot.End : slot.Start))
            {
                return place < 0 ? CrewFault.Unable : CrewFault.OutsideItsTime;
            }

            var (open, present) = (rota.Opening(slot.Machine, turn.Start), rota.Presence(turn.Worker, turn.Start));
            var closes = SimTime.Min(open.End, present.End);
            if (open.Start > turn.Start || present.Start > turn.Start || closes < turn.End)
            {
                return CrewFault.OutOfHours;
            }

            if (!isBooked && !rota.IsFree(turn))
            {
                return CrewFault.Busy;
            }

            var run = turn.End - SimTime.Max(turn.Start, slot.Start);
            setUp += SimTime.Max(SimTime.Zero, SimTime.Min(turn.End, slot.Start) - turn.Start);
            if (run > SimTime.Zero)
            {
                if (left == 1 && turn.Start > slot.Start)
                {
                    return CrewFault.WrongRun;
                }

                (isDone, left) = (run.Ticks == pace.TimeOf(place, left) && turn.End == slot.End, left - ((double)run.Ticks / pace.TimeOf(place, 1)));
            }

            var goesOn = number + 1 < crew.Length && (run > SimTime.Zero || crew[number + 1].Start < slot.Start);
            if (goesOn && turn.End < closes && (crew[number + 1].Worker, crew[number + 1].Start) != (turn.Worker, turn.End))
            {
                return CrewFault.WalksAway;
            }

            until = turn.End;
        }

        var calendar = shop.Machines[slot.Machine].Calendar;
        return setUp != setup || (setup > SimTime.Zero ? crew[0].Start : slot.Start) != slot.SetupStart ? CrewFault.WrongSetup
            : (attendsRun ? isDone : calendar.IsOpen(slot.Start) && calendar.EndOf(slot.Start, work) == slot.End) ? CrewFault.None
            : CrewFault.WrongRun;
    }
}
