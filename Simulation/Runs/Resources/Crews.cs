using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Resources;

/// <summary>
/// The crews of the setups and the work under way. They come before all that is still to start, so they are staffed here and the plan
/// goes around them. Work is counted in the time of the quickest worker, whoever does it.
/// </summary>
internal sealed class Crews(Floor floor)
{
    private readonly Crew?[] crews = new Crew?[floor.Shop.Machines.Length];

    /// <summary>Null unless the machine has begun something that needs a worker.</summary>
    public Crew? this[int machine] { get => crews[machine]; set => crews[machine] = value; }

    public static SimTime Scaled(SimTime time, SimTime by, SimTime over) =>
        by == over ? time : new((long)(((Int128)time.Ticks * by.Ticks + (over.Ticks / 2)) / over.Ticks));

    /// <summary>The work that the crew does from now to an end, which may lie past the expected one.</summary>
    public SimTime WorkUntil(int machine, SimTime now, SimTime end)
    {
        var (crew, step) = (crews[machine]!, floor.Shop.Operations[floor.BusyWith(machine)]);
        var named = floor[machine].Duty == Duty.Setup ? [] : step.ModeOn(machine).Workers;
        var work = SimTime.Max(SimTime.Zero, end - SimTime.Max(now, crew.End));
        foreach (var (worker, start, until) in Turn.Within(crew.Turns, now, end))
        {
            work += named.IsEmpty ? until - start : Scaled(until - start, step.DurationOn(machine), named.First(time => time.Worker == worker).Duration);
        }

        return work;
    }

    /// <summary>When so much work really ends, if the crew was staffed for the expected work.</summary>
    public (SimTime Real, SimTime Expected) EndsOf(int machine, SimTime now, SimTime work, SimTime expectedWork)
    {
        var (crew, expected) = (crews[machine]!, SimTime.Max(now, crews[machine]!.End));
        return work >= expectedWork
            ? (expected + (work - expectedWork), expected)
            : (crew.Hours.EndOf(now, SimTime.Max(SimTime.Tick, Scaled(crew.Hours.WorkBetween(now, expected), work, expectedWork))), expected);
    }

    /// <summary>Keeps the turns up to now, and finds those for the work that is left.</summary>
    public void Staff(int machine, SimTime now, SimTime work) => crews[machine] = Staffed(machine, now, work);

    /// <summary>Staffs anew each crew that an absence, a stop or a repair has broken, or that now waits for longer than it must.</summary>
    public void Mend(SimTime now)
    {
        var broken = new List<(int Machine, SimTime Work, SimTime ExpectedWork)>();
        for (var machine = 0; machine < crews.Length; machine++)
        {
            if (crews[machine] is { } crew && !Holds(machine, now))
            {
                var (work, expected) = floor.WorkLeft(floor.BusyWith(machine), machine, now);
                broken.Add((machine, work, expected));
                crews[machine] = new Crew(Turn.Within(crew.Turns, SimTime.Zero, now));
            }
        }

        broken.ForEach(each => floor.SetWorkLeft(floor.BusyWith(each.Machine), each.Machine, now, each.Work, each.ExpectedWork));
        for (var machine = 0; machine < crews.Length; machine++)
        {
            if (crews[machine] is { } crew && crew.End > now && Waits(machine, now)
                && floor.WorkLeft(floor.BusyWith(machine), machine, now) is var (work, expected) && Staffed(machine, now, expected).End < crew.End)
            {
                floor.SetWorkLeft(floor.BusyWith(machine), machine, now, work, expected);
            }
        }
    }

    /// <summary>All turns of which something is left.</summary>
    private IEnumerable<Turn> Ahead(SimTime now, int except) =>
        crews.Where((_, machine) => machine != except).SelectMany(crew => crew is null ? [] : Turn.Within(crew.Turns, now, SimTime.Never));

    private SimTime UpAt(int machine, SimTime now) => floor[machine].Duty == Duty.Repair ? SimTime.Max(now, floor[machine].ExpectedEnd) : now;

    private bool Holds(int machine, SimTime now)
    {
        var ahead = Turn.Within(crews[machine]!.Turns, now, SimTime.Never);
        return ahead.IsEmpty ? !floor[machine].IsSuspended : ahead[0].Start >= UpAt(machine, now) && ahead.All(turn =>
            floor.Shop.Machines[machine].Calendar.WorkBetween(turn.Start, turn.End) == turn.End - turn.Start
            && floor.Shop.Workers[turn.Worker].Calendar.WorkBetween(turn.Start, turn.End) == turn.End - turn.Start);
    }

    private bool Waits(int machine, SimTime now) =>
        floor.Shop.Machines[machine].Calendar.WorkBetween(UpAt(machine, now), crews[machine]!.End)
            > crews[machine]!.Hours.WorkBetween(now, crews[machine]!.End);

    /// <summary>Whoever is at it goes on, if they can.</summary>
    private Crew Staffed(int machine, SimTime now, SimTime work)
    {
        var (shop, operation, past) = (floor.Shop, floor.BusyWith(machine), Turn.Within(crews[machine]?.Turns ?? [], SimTime.Zero, now));
        if (work == SimTime.Zero)
        {
            return new Crew(past);
        }

        var rule = new CrewRule(shop, past: null);
        foreach (var turn in Ahead(now, except: machine))
        {
            rule.Rota.Book(turn, Timeline.None);
        }

        rule.Draft(past);
        var wish = new Wish(operation, new Alternative(machine, work)) { Crew = past is [.., var last] && last.End == now ? [last] : [] };
        rule.Attend(wish, shop.Operations[operation].ModeOn(machine).Workers, UpAt(machine, now), work, floor[machine].Duty == Duty.Setup);
        rule.Place(operation, isBooked: true);
        return new Crew([.. rule.Of(operation)]);
    }
}
