using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

/// <summary>Finds work that nobody could ever do, which would otherwise wait for good.</summary>
internal sealed class Staffing(ShopCheck check, ImmutableArray<Machine> machines, ImmutableArray<Worker> workers)
{
    private readonly Dictionary<(Calendar, Calendar), bool> met = [];

    /// <summary>A machine whose operations all name their workers needs nobody to list it.</summary>
    public void CheckMachines(IEnumerable<Job> jobs)
    {
        var needsAnyone = jobs.SelectMany(job => job.Route)
            .SelectMany(step => step.Alternatives.Select(choice => choice.Machine).Where(machine => step.ModeOn(machine).Workers.IsEmpty)).ToHashSet();
        foreach (var (position, machine) in machines.Index().Where(machine => machine.Item.Attended != Attendance.Never && needsAnyone.Contains(machine.Index)))
        {
            var (able, name) = (workers.Where(worker => worker.Machines.BinarySearch(position) >= 0).ToList(), UserText.Quote(machine.Id));
            check.Report(
                check.Document.Machines.Count == 0 ? new(Job: 0, Field: "operations") : new(Machine: position, Field: "attended"),
                able.Count == 0 ? $"{name} is attended, but no worker can run it; add it to a worker's \"machines\""
                : !able.Exists(worker => Meet(machine.Calendar, worker.Calendar)) ? $"the shifts of {name} meet those of no worker who can run it"
                : null);
        }
    }

    public void CheckNamed(Job job, int position)
    {
        foreach (var (index, step) in job.Route.Index())
        {
            foreach (var (choice, mode) in step.Alternatives.Zip(step.Modes).Where(pair => !pair.Second.Workers.IsEmpty))
            {
                var machine = machines[choice.Machine];
                check.Report(
                    new(Job: position, Operation: job.IndexAt(index), Field: "machines", Key: machine.Id, Part: "workers"),
                    mode.Workers.Any(time => Meet(machine.Calendar, workers[time.Worker].Calendar)) ? null
                    : $"the shifts of {UserText.Quote(machine.Id)} meet those of none of these workers");
            }
        }
    }

    // Stops, holidays and overtime pass, so only the weekly shifts count.
    private bool Meet(Calendar machine, Calendar worker)
    {
        if (machine.Shifts is null || worker.Shifts is null || machine == worker)
        {
            return true;
        }

        var week = TimeSpan.FromDays(7);
        return met.TryGetValue((machine, worker), out var meet) ? meet : met[(machine, worker)] =
            machine.Shifts.Shifts.Any(open => worker.Shifts.Shifts.Any(present =>
        {
            var apart = TimeSpan.FromDays((present.Day - open.Day + 7) % 7);
            return Overlap(apart) || Overlap(apart - week);

            bool Overlap(TimeSpan later) => present.From + later < open.To && open.From < present.To + later;
        }));
    }
}
