using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using PetNMA.Shared.Studies;

namespace PetNMA.Simulation.Studies;

/// <summary>Turns outcomes into means, intervals and paired differences. The order in which they came changes nothing.</summary>
internal static class StudyStatistics
{
    public static StudyResult Summarise(StudySetup study, IEnumerable<ReplicationOutcome> outcomes)
    {
        var ordered = InOrder(outcomes);
        var byPoint = ordered.ToLookup(outcome => outcome.Key.Point, outcome => outcome.Runs);
        var policies = study.Settings.Policies;
        return new StudyResult(
            study.Shop.Name,
            study.Shop.TimeUnit.Symbol,
            study.Settings,
            ordered.Count,
            study.Planned,
            [
                .. from point in Enumerable.Range(0, study.Points.Count)
                   from policy in Enumerable.Range(0, policies.Count)
                   let finished = byPoint[point].Where(runs => runs[policy].Totals is not null).ToList()
                   select new PolicyFigures(Figures(finished, (runs, figure) => figure(runs[policy])))
                   {
                       Policy = policies[policy],
                       At = study.ValueAt(point),
                       Failed = byPoint[point].Count() - finished.Count,
                       Difference = policy == 0 ? null : Figures(finished.FindAll(runs => runs[0].Totals is not null), (runs, figure) => figure(runs[policy]) - figure(runs[0])),
                   },
            ],
            [
                .. from outcome in ordered
                   from run in outcome.Runs.Index()
                   where run.Item.Totals is null
                   select new FailedRun(policies[run.Index], study.ValueAt(outcome.Key.Point), outcome.Key.Number, study.SeedOf(outcome.Key.Number), run.Item.Failure ?? ""),
            ])
        {
            Disturbances = StudyConditions.Disturbances(study),
        };
    }

    public static List<ReplicationOutcome> InOrder(IEnumerable<ReplicationOutcome> outcomes) => [.. outcomes.OrderBy(outcome => (outcome.Key.Point, outcome.Key.Number))];

    /// <summary>By Student's t.</summary>
    public static Estimate? Estimate(IReadOnlyList<double> values)
    {
        if (values.Count == 0)
        {
            return null;
        }

        var (mean, deviation) = values.MeanStandardDeviation();
        double? half = values.Count == 1 ? null : StudentT.InvCDF(0, 1, values.Count - 1, 0.975) * deviation / Math.Sqrt(values.Count);
        return new Estimate(Round(mean)!.Value, Round(mean - half), Round(mean + half));
    }

    // Adding zero takes the sign off a negative zero.
    private static double? Round(double? value) => value is { } known ? Math.Round(known, 3) + 0.0 : null;

    private static StudyFigures Figures(
        List<IReadOnlyList<RunOutcome>> replications, Func<IReadOnlyList<RunOutcome>, Func<RunOutcome, double?>, double?> valueOf)
    {
        return new StudyFigures
        {
            Replications = replications.Count,
            Objective = Of(run => run.Totals!.Objective),
            Makespan = Of(run => run.Totals!.Makespan),
            TotalWeightedTardiness = Of(run => run.Totals!.TotalWeightedTardiness),
            Moved = Of(run => run.Moved),
            MovedPerOperation = Of(run => run.PerOperation(run.Moved)),
            Switches = Of(run => run.Switches),
            SwitchesPerOperation = Of(run => run.PerOperation(run.Switches)),
            SearchMs = Of(run => run.SearchMs),
        };

        // A figure that some runs lack would rest on fewer than the others.
        Estimate? Of(Func<RunOutcome, double?> figure) =>
            replications.Select(runs => valueOf(runs, figure)).OfType<double>().ToList() is var values && values.Count == replications.Count
                ? Estimate(values) : null;
    }
}
