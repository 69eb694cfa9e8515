using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Workers who are away, and who come back.</summary>
internal static class WorkerCommands
{
    /// <summary>The part of it that lies in the past is passed over.</summary>
    public static Action AddAbsence(Run run, Intervention.AddAbsence asked)
    {
        Require("duration", asked.Duration == 0 ? "must be more than 0" : null);
        var (worker, from, length) = (WorkerNamed(run, asked.Worker), Time("from", asked.From), Time("duration", asked.Duration));
        return () =>
        {
            var (start, end) = (SimTime.Max(from ?? run.Now, run.Now), (from ?? run.Now) + length);
            var ahead = run.Absences.All.FindAll(absence => absence.Worker == worker && absence.Until > run.Now);
            if (end <= start)
            {
                throw Conflict($"The absence would end at {run.Shop.InstantText(end.Value)}, and it is {run.Shop.InstantText(run.Now)} already.");
            }

            if (ahead.Exists(absence => absence.Estimates is not null && absence.From <= start))
            {
                throw Conflict($"{UserText.Quote(asked.Worker)} is absent until reported back already.");
            }

            if (ahead.Count >= StopCommands.MostStopsAhead)
            {
                throw new RefusalException(Refusal.TooLarge, $"{UserText.Quote(asked.Worker)} has {ahead.Count} absences ahead, which is the limit.");
            }

            run.Absences.Add(worker, start, end);
        };
    }

    /// <summary>Ends the absences under way, or else takes back the next.</summary>
    public static Action EndAbsence(Run run, string id)
    {
        var worker = WorkerNamed(run, id);
        return () =>
        {
            var ahead = run.Absences.All.Where(absence => absence.Worker == worker && absence.Until > run.Now).OrderBy(absence => absence.From).ToList();
            if (ahead.Count == 0)
            {
                throw Conflict($"{UserText.Quote(id)} is not absent, and has no absence ahead.");
            }

            run.Absences.End(worker, ahead.FindAll(absence => absence.From <= SimTime.Max(run.Now, ahead[0].From)));
        };
    }

    private static int WorkerNamed(Run run, string id) => run.Shop.FindWorker(id) ?? throw InputErrors.Only(
        "worker", run.Shop.Workers.IsEmpty ? "this shop has no workers" : UserText.Unknown("worker", id, run.Shop.Workers.Select(worker => worker.Id)));
}
