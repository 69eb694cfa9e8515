using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Resources;

/// <summary>Moves the workers' tokens: in and out by their hours, and to and from machines by their turns.</summary>
internal sealed class Roster(Floor floor, Recorder recorder, Dispatcher dispatcher)
{
    // By worker: when they next come or go.
    private readonly SimTime[] changesAt = new SimTime[floor.Shop.Workers.Length];
    private Shops.Shop? followed;
    private SimTime asOf;
    private SimTime? next;

    public SimTime NextAt => next ??= FindNext(asOf);

    /// <summary>The floor or the plan has changed.</summary>
    public void Follow(SimTime now)
    {
        for (var worker = 0; followed != floor.Shop && worker < changesAt.Length; worker++)
        {
            Enter(worker, now);
        }

        (followed, asOf, next) = (floor.Shop, now, null);
    }

    /// <summary>All leave before any comes, since a worker may go from one machine to another in one instant.</summary>
    public void FireMoves(SimTime now)
    {
        FireLeaves(now, keepsThoseDue: true);
        for (var worker = 0; worker < changesAt.Length; worker++)
        {
            if (changesAt[worker] <= now)
            {
                recorder.Fired(floor.Clock(worker, now), now);
                Enter(worker, now);
            }
        }

        for (var machine = 0; machine < floor.Shop.Machines.Length; machine++)
        {
            if (floor.Index.WorkerAt(machine) == Floor.None && WantedAt(machine, now) is not Floor.None and var worker)
            {
                recorder.Fired(floor.Attend(worker, machine, now), now);
            }
        }

        Follow(now);
    }

    /// <summary>Before work leaves the net, and with it perhaps the only reason why a worker may be at its machine.</summary>
    public void DismissIdle(SimTime now) => FireLeaves(now, keepsThoseDue: false);

    private void FireLeaves(SimTime now, bool keepsThoseDue)
    {
        for (var machine = 0; machine < floor.Shop.Machines.Length; machine++)
        {
            if (floor.Index.WorkerAt(machine) is not Floor.None and var worker
                && (keepsThoseDue ? worker != WantedAt(machine, now) : floor.Crews![machine] is null))
            {
                recorder.Fired(floor.Leave(machine, now), now);
            }
        }
    }

    private void Enter(int worker, SimTime now)
    {
        var calendar = floor.Shop.Workers[worker].Calendar;
        changesAt[worker] = floor.AwaySince(worker) is not null ? calendar.NextOpen(now) : calendar.IsOpen(now) ? calendar.NextClose(now) : now;
    }

    /// <summary>The one whose turn it is, at what is under way or is about to begin.</summary>
    private int WantedAt(int machine, SimTime now)
    {
        var turns = floor.Crews![machine]?.Turns
            ?? (dispatcher.DueOn(machine, now) is not Floor.None and var operation ? dispatcher.Plan.CrewOf(operation) : []);
        return floor[machine].Duty != Duty.Repair && Crew.From(turns, now) is { } turn && turn.Start <= now ? turn.Worker : Floor.None;
    }

    private SimTime FindNext(SimTime now)
    {
        var earliest = changesAt.Min();
        for (var machine = 0; machine < floor.Shop.Machines.Length; machine++)
        {
            earliest = floor.Index.WorkerAt(machine) != WantedAt(machine, now) ? now
                : Crew.From(floor.Crews![machine]?.Turns ?? [], now) is { } turn ? SimTime.Min(earliest, turn.Start > now ? turn.Start : turn.End)
                : earliest;
        }

        return SimTime.Max(now, earliest);
    }
}
