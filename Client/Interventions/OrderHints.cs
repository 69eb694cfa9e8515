using System.Globalization;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Interventions;

/// <summary>What the form suggests for a copy of a job.</summary>
/// <param name="Work">How long the job's operations take on their planned machines, without pauses.</param>
internal sealed record OrderHints(string Id, double Work, double DueIn, double Weight)
{
    private const double RushAllowance = 1.25;
    private const double LeastAllowance = 2;
    private const double LeastRushWeight = 5;

    public static OrderHints For(RunSnapshot run, JobStatus like, bool rush)
    {
        var work = run.Plan.Operations.Where(operation => operation.Job == like.Id)
            .Sum(operation => operation.Segments?.Sum(piece => piece.End - piece.Start) ?? operation.End - operation.Start);
        var dueIn = rush ? work * RushAllowance : Math.Max(work * LeastAllowance, like.Due - like.Release ?? 0);
        var weight = rush ? Math.Clamp(2 * run.Jobs.Max(job => job.Weight), LeastRushWeight, TypedNumber.HeaviestWeight) : like.Weight;
        return new(FreeId(run, rush ? "Rush" : "Order"), work, Math.Round(dueIn, dueIn < 10 ? 2 : 0), Math.Round(weight, 3));
    }

    public static bool IgnoresDueDates(RunSettings settings) =>
        !(settings.TieBreakers ?? []).Append(settings.Objective).Any(kind => kind is ObjectiveKind.Twt or ObjectiveKind.LateJobs || (kind == ObjectiveKind.Weighted && settings.Alpha < 1));

    // The events name the jobs that have left lately.
    private static string FreeId(RunSnapshot run, string stem)
    {
        var taken = run.Jobs.Select(job => job.Id).Concat(run.Events.Select(entry => entry.Job)).ToHashSet();
        return Enumerable.Range(1, taken.Count + 1).Select(number => string.Create(CultureInfo.InvariantCulture, $"{stem} {number}")).First(id => !taken.Contains(id));
    }
}
