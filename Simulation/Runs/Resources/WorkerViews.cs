using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Runs.Resources;

/// <summary>What a snapshot shows of the workers.</summary>
internal static class WorkerViews
{
    private const int MostStuck = 100;

    public static WorkerStatus StatusOf(Run run, int worker)
    {
        var (about, machine) = (run.Shop.Workers[worker], run.Floor.Index.MachineOf(worker));
        if (machine != Floor.None)
        {
            var turn = Crew.From(run.Floor.Crews![machine]?.Turns ?? [], run.Now);
            return new(about.Id, WorkerState.Working) { Machine = run.Shop.Machines[machine].Id, Until = turn?.Worker == worker ? turn?.End.Units : null };
        }

        var absence = run.Absences.Of(worker);
        return run.Floor.AwaySince(worker) is null ? new(about.Id, WorkerState.Free) : new(about.Id, absence is null ? WorkerState.Off : WorkerState.Absent)
        {
            Until = about.Calendar.NextOpen(run.Now).Units,
            Estimated = absence?.Estimates is null ? null : true,
        };
    }

    public static WorkerBreaks BreaksOf(Run run, int worker, Func<Calendar, Period[]> breaksOf) => new(
        run.Shop.Workers[worker].Id,
        breaksOf(run.Shop.Workers[worker].Calendar),
        [.. run.Absences.All.Where(absence => absence.Worker == worker).OrderBy(absence => absence.From)
            .Select(absence => new Period(absence.From.Units, absence.Until.Units))]);

    public static StuckWork[] Stuck(Run run) =>
    [
        .. run.Absences.Stuck().OrderBy(stuck => run.Plan.Slots[stuck.Operation].Start).Take(MostStuck).Select(stuck => new StuckWork(
            run.Shop.Jobs[run.Shop.JobOf(stuck.Operation)].Id, run.Shop.IndexOf(stuck.Operation),
                stuck.Workers.ConvertAll(worker => run.Shop.Workers[worker].Id))),
    ];

    /// <param name="asOf">The latest firing, since a snapshot changes only with an event.</param>
    public static bool AwaitsWorker(Run run, int machine, SimTime asOf)
    {
        var (floor, next) = (run.Floor, run.Dispatcher.NextOn(machine));
        if (floor.Crews is null || floor.StateOf(machine) != MachineState.Idle || floor.Marking.IsAttended(machine))
        {
            return false;
        }

        return floor.Crews[machine] is not null || (next != Floor.None && floor.IsWaiting(next) && floor.NeedsWorker(next, machine)
            && floor.LinksInto(next).All(link => floor.Marking.ReadyAt(floor.Net.WaitingPlace(link)) <= asOf) && run.Shop.Operations[next].Release <= asOf
            && (floor.HasToolsFor(next) || floor.Marking.IsEquipped(next))
            && run.Shop.WorkersFor(next, machine).All(able => floor.Marking.Tokens(floor.Net.PresentPlace(able.Worker)) == 0));
    }
}
