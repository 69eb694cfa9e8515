using PetNMA.Benchmarks.Search;
using PetNMA.Simulation.Formats.Sheets;

namespace PetNMA.Benchmarks.Compare;

/// <summary>The tables of a comparison, and its figures as CSV.</summary>
internal sealed class ComparisonReport(List<Contest> contests, double[] limits, double peerLimit)
{
    private readonly double[] peerLimits = [.. limits.Where(limit => limit < peerLimit), peerLimit];

    private IEnumerable<string> Sides => [.. limits.Select(limit => $"Ours, {limit} s"), .. peerLimits.Select(limit => $"CP-SAT, {limit} s")];

    public void Print()
    {
        MarkdownTable.Print(["Suite", "Runs", .. Sides], contests.GroupBy(contest => contest.Trial.Suite).Select(suite =>
            BySide(suite).Select(Quality).Prepend($"{suite.Count()}").Prepend(suite.Key)));

        var cases = contests.Where(contest => contest.Trial.Problem.Previous is not null).GroupBy(contest => contest.Trial.Suite).ToList();
        if (cases.Count > 0)
        {
            MarkdownTable.Print(["Operations moved; start shift", .. Sides], cases.Select(suite => BySide(suite).Select(Change).Prepend(suite.Key)));
        }

        var losses = contests.Where(contest => limits.Any(limit => contest.Ours[limit].Objective > contest.TheirsAt(peerLimit)?.Objective)).ToList();
        Console.WriteLine($"Ours is worse at some limit than CP-SAT at {peerLimit} s in {losses.Count} of {contests.Count} runs.\n");
        if (losses.Count > 0)
        {
            MarkdownTable.Print(["Lost", "Seed", .. Sides], losses.Select(contest => (string[])
                [$"{contest.Trial.Suite}: {contest.Trial.Name}", $"{contest.Seed}", .. Outcomes(contest).Select(outcome => $"{outcome?.Objective:#,0.###}")]));
        }
    }

    /// <summary>A row for each of our searches, and one for each plan that CP-SAT found.</summary>
    public byte[] Csv() => SheetWriter.Csv(
    [
        ["suite", "name", "seed", "solver", "seconds", "objective", "best", "gap", "moved", "startShift"],
        .. from contest in contests
           from point in contest.Ours.Select(entry => (Solver: "ours", Seconds: entry.Key, Outcome: entry.Value))
               .Concat(contest.Theirs.Select(plan => (Solver: "cp-sat", plan.Seconds, plan.Outcome)))
           select new object?[]
           {
               contest.Trial.Suite, contest.Trial.Name, contest.Seed, point.Solver, Math.Round(point.Seconds, 4), point.Outcome.Objective, contest.Best,
               Math.Round(contest.Gap(point.Outcome), 3), point.Outcome.Moved, point.Outcome.StartShift,
           },
    ]);

    private static string Quality(List<(Contest Contest, Outcome? Outcome)> runs)
    {
        var gaps = runs.Where(run => run.Outcome is not null).Select(run => run.Contest.Gap(run.Outcome!)).ToList();
        return gaps.Count == 0 ? "no plan"
            : $"{gaps.Count(gap => gap <= 1e-9)}, {gaps.Average():+0.00;-0.00}%" + (gaps.Count < runs.Count ? $" (no plan for {runs.Count - gaps.Count})" : "");
    }

    private static string Change(List<(Contest Contest, Outcome? Outcome)> runs) =>
        $"{runs.Average(run => run.Outcome!.Moved):0.0}; {runs.Average(run => run.Outcome!.StartShift):N0}";

    private Outcome?[] Outcomes(Contest contest) => [.. limits.Select(limit => contest.Ours[limit]), .. peerLimits.Select(contest.TheirsAt)];

    private IEnumerable<List<(Contest Contest, Outcome? Outcome)>> BySide(IEnumerable<Contest> suite) =>
        Sides.Select((_, side) => suite.Select(contest => (contest, Outcomes(contest)[side])).ToList());
}
