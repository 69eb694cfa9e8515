using PetNMA.Client.Jobs;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Workers;

internal static class WorkerWords
{
    /// <summary>Where they are, in a word or two.</summary>
    public static string Whereabouts(WorkerStatus worker, Instants instants) => worker switch
    {
        { State: WorkerState.Working } => worker.Machine ?? "at work",
        { State: WorkerState.Absent, Estimated: not true, Until: { } until } => $"absent until {instants.Text(until)}",
        { State: WorkerState.Absent } => "absent",
        { State: WorkerState.Off } => "off",
        _ => "free",
    };

    /// <summary>The first that has not begun.</summary>
    public static Period? NextAbsence(RunSnapshot run, string worker) =>
        run.WorkerCalendars?.FirstOrDefault(calendar => calendar.Worker == worker)?.Absences.FirstOrDefault(absence => absence.Start > run.Time);

    /// <summary>Null while somebody can do all the work.</summary>
    public static string? Stuck(RunSnapshot run)
    {
        if (run.Stuck is not [var first, ..] stuck)
        {
            return null;
        }

        var jobs = stuck.Select(work => work.Job).Distinct().ToList();
        var workers = stuck.SelectMany(work => work.Workers).Distinct().ToList();
        var what = stuck.Count == 1 ? $"{JobWords.Operation(run, first.Job, first.Index)} is stuck" : $"Work on {Names.Listed(jobs)} is stuck";
        return $"{what}: only {Names.Listed(workers)} can do it, and {(workers.Count == 1 ? "is" : "they are")} absent.";
    }
}
