using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Moves jobs between stations. A job leaves as soon as it is free and its next machine is elsewhere. A trip is never
/// turned round: if the plan changes meanwhile, another follows it.
/// </summary>
internal sealed class Carrier(Floor floor, Recorder recorder)
{
    private Agenda agenda = Agenda.Empty;
    private Schedule? plan;

    public SimTime NextAt => agenda.NextAt;

    public void Follow(Schedule followed, SimTime now)
    {
        if (floor.Shop.Rules.Transport is not null)
        {
            (plan, agenda) = (followed, new Agenda(floor.Shop.Jobs.Length));
            for (var job = 0; job < floor.Shop.Jobs.Length; job++)
            {
                Enter(job, now);
            }
        }
    }

    public void FireArrivals(SimTime now)
    {
        while (agenda.IsNext(now, Step.End, out var job))
        {
            recorder.Fired(floor.Arrive(job, now), now);
            Enter(job, now);
        }
    }

    public void FireDepartures(SimTime now)
    {
        while (agenda.IsNext(now, Step.Start, out var job))
        {
            recorder.Departed(floor.Depart(job, plan!.Slots[floor.FirstOpen[job]].Machine, now), now);
            Enter(job, now);
        }
    }

    /// <summary>The operation has ended, so its job may leave.</summary>
    public void JobFreed(int operation, SimTime now)
    {
        if (plan is not null)
        {
            Enter(floor.Shop.JobOf(operation), now);
        }
    }

    private void Enter(int job, SimTime now)
    {
        var (operation, arrival) = (floor.FirstOpen[job], floor.ArrivalOf(job));
        var leaves = operation <= floor.Shop.LastOperationOf(job)
            && floor.Marking.IsEnabled(floor.Net.Depart(operation), now)
            && floor.Marking.TransportNeeded(operation, plan!.Slots[operation].Machine) > SimTime.Zero;
        agenda.Set(job, leaves ? now : arrival, leaves ? Step.Start : Step.End);
    }
}
