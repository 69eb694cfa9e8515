using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Planned stops of one machine, or of all.</summary>
internal static class StopCommands
{
    public const int MostStopsAhead = 1000;

    /// <summary>Work pauses over the stop. The part of it that lies in the past is passed over.</summary>
    public static Action Add(Run run, Intervention.AddStop asked)
    {
        Require("duration", asked.Duration == 0 ? "must be more than 0" : null);
        var (machine, from, length) = (MachineOrAll(run, asked.Machine), Time("from", asked.From), Time("duration", asked.Duration));
        return () =>
        {
            var stop = new Interval(SimTime.Max(from ?? run.Now, run.Now), (from ?? run.Now) + length);
            if (stop.End <= stop.Start)
            {
                throw Conflict($"The stop would end at {run.Shop.InstantText(stop.End)}, and it is {run.Shop.InstantText(run.Now)} already.");
            }

            var machines =
                run.Shop.Machines.Select((each, number) => (machine ?? number) == number ? each with { Calendar = WithStop(run, each, stop) } : each);
            var (shop, id) = (run.Shop.With([.. machines], run.Shop.Jobs), machine is null ? null : run.Shop.Machines[machine.Value].Id);
            run.Record(new RunEvent { Kind = EventKind.StopAdded, Machine = id, At = stop.Start.Units, Until = stop.End.Units });
            run.Disturb(new Disturbance(RescheduleCause.Maintenance, id) { Shop = shop });
            run.FireTimed();
        };
    }

    /// <summary>Gives the stops that begin at an instant another length. What has passed of them stays.</summary>
    public static Action Change(Run run, Intervention.ChangeStop asked)
    {
        var (from, until) = (Instant("from", asked.From), asked.Until is { } units ? Instant("until", units) : (SimTime?)null);
        var (machine, length) = (MachineOrAll(run, asked.Machine), Time("duration", asked.Duration));
        return () =>
        {
            var (id, end) = (machine is null ? null : run.Shop.Machines[machine.Value].Id, SimTime.Max(from + length, run.Now));
            if (!run.Shop.Machines.Any(HasIt))
            {
                var period = $"from {run.Shop.InstantText(from)}{(until is { } to ? $" to {run.Shop.InstantText(to)}" : "")}";
                throw Conflict($"{(id is null ? "No machine has a" : $"{UserText.Quote(id)} has no")} stop {period} that is still to end.");
            }

            // An empty stop keeps the machine's shift transitions in the net, so that one which is off can still open.
            var changed = end > from ? new Interval(from, end) : new Interval(run.Now, run.Now);
            var shop = run.Shop.With(
                [.. run.Shop.Machines.Select(each => HasIt(each) ? each with { Calendar = Changed(each.Calendar) } : each)], run.Shop.Jobs);
            run.Record(new RunEvent { Kind = EventKind.StopChanged, Machine = id, At = from.Units, Until = end.Units });
            run.Disturb(new Disturbance(RescheduleCause.StopChanged, id) { Shop = shop });
            run.FireTimed();

            bool IsMeant(Interval stop) => stop.Start == from && stop.End == (until ?? stop.End) && stop.End > run.Now;

            bool HasIt(Machine each) => each.Id == (id ?? each.Id) && each.Calendar.Stops.Any(IsMeant);

            Calendar Changed(Calendar calendar) =>
                new(calendar.Shifts, calendar.Stops.RemoveAll(stop => IsMeant(stop) || stop.End == stop.Start).Add(changed));
        };
    }

    private static int? MachineOrAll(Run run, string? id) => id is null ? null : run.MachineNamed(id);

    /// <summary>A shop's own stop may begin before time 0.</summary>
    private static SimTime Instant(string field, double units) => new(Time(field, Math.Abs(units)).Ticks * Math.Sign(units));

    /// <summary>Stops from before the oldest work in the plan are dropped, so that an endless run does not gather them.</summary>
    private static Calendar WithStop(Run run, Machine machine, Interval stop)
    {
        var oldest = run.Plan.Slots.Select(slot => slot.SetupStart).Append(run.Now).Min();
        return machine.Calendar.Stops.Count(other => other.End > run.Now) < MostStopsAhead
            ? new Calendar(machine.Calendar.Shifts, machine.Calendar.Stops.RemoveAll(other => other.End < oldest).Add(stop))
            : throw new RefusalException(Refusal.TooLarge, $"{UserText.Quote(machine.Id)} has {MostStopsAhead} stops ahead, which is the limit.");
    }
}
