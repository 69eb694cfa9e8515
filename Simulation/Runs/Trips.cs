using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Moves the jobs' workpieces between stations. A workpiece leaves as soon as it is free and its next machine is elsewhere. A trip is never
/// turned round: if the plan changes meanwhile, another follows it.
/// </summary>
internal sealed class Trips(Floor floor, Recorder recorder)
{
    private Agenda agenda = Agenda.Empty;
    private Schedule? plan;

    public SimTime NextAt => agenda.NextAt;

    public void Follow(Schedule followed, SimTime now)
    {
        if (floor.Net.HasTrips)
        {
            (plan, agenda) = (followed, new Agenda(floor.Shop.Precedence.Links.Length));
            for (var link = 0; link < floor.Shop.Precedence.Links.Length; link++)
            {
                if (floor.Shop.Precedence.Links[link] is var (from, to) && floor.IsOpen(to) && (from < 0 || floor.IsDone(from)))
                {
                    Enter(link, now);
                }
            }
        }
    }

    public void FireArrivals(SimTime now)
    {
        while (agenda.IsNext(now, Step.End, out var link))
        {
            recorder.Fired(floor.Arrive(link, now), now);
            Enter(link, now);
        }
    }

    public void FireDepartures(SimTime now)
    {
        while (agenda.IsNext(now, Step.Start, out var link))
        {
            recorder.Departed(floor.Depart(link, DestinationOf(link), now), now);
            Enter(link, now);
        }
    }

    /// <summary>The operation has ended, so its workpieces may leave.</summary>
    public void PassOn(int operation, SimTime now)
    {
        foreach (var link in plan is null ? [] : floor.Shop.Precedence.OutputsOf(operation))
        {
            Enter(link, now);
        }
    }

    private int DestinationOf(int link) => plan!.Slots[floor.Shop.Precedence.Links[link].To].Machine;

    private void Enter(int link, SimTime now)
    {
        var free = floor.Marking.EnabledFrom(floor.Net.Depart(link));
        var leaves = free != SimTime.Never && floor.Marking.TransportNeeded(link, DestinationOf(link)) > SimTime.Zero;
        agenda.Set(link, leaves ? SimTime.Max(now, free) : floor.ArrivalOn(link), leaves ? Step.Start : Step.End);
    }
}
