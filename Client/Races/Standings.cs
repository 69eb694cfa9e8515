using PetNMA.Client.Reschedules;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Races;

/// <summary>The score of a race, by what its policies plan for. Less is better, and equal scores share a place.</summary>
public sealed class Standings
{
    private readonly double[] scores;
    private readonly Measure measure;

    internal Standings(IReadOnlyList<RunSnapshot> lanes)
    {
        Lanes = lanes;
        measure = Measure.Of(lanes[0]);
        scores = [.. lanes.Select(lane => Math.Round(measure.Score(lane), 3))];
    }

    internal IReadOnlyList<RunSnapshot> Lanes { get; }

    internal bool IsOver => Lanes.All(lane => lane.State == RunState.Finished);

    internal bool IsLevel => scores.All(score => score == scores[0]);

    /// <summary>The score is the instant at which the plan ends.</summary>
    internal bool GoesByEnd => measure.IsEnd;

    internal string Headline
    {
        get
        {
            var leaders = Lanes.Where((_, lane) => Behind(lane) == 0).Select(lane => RaceWords.Name(lane.Settings.Algorithm)).ToList();
            if (IsLevel)
            {
                return IsOver ? "A tie" : "Level";
            }

            var margin = Amount(scores.Where(score => score > scores.Min()).Min() - scores.Min());
            return leaders is [var one] ? $"{one} {(IsOver ? "wins" : "leads")} by {margin}"
                : $"{RaceWords.List(leaders)} {(IsOver ? "tie for first" : "share the lead")}, {margin} ahead";
        }
    }

    internal string Detail
    {
        get
        {
            var met = Lanes.Select(lane => lane.Machines.Sum(machine => machine.Failures)).ToList();
            var (fewest, most) = (Numbers.Short(met.Min()), Numbers.Short(met.Max()));

            // A shop's own failure data may count busy time, and then each plan meets the same draws at other instants.
            var same = $"Same shop, same first plan, {(Lanes[0].Orders is null ? "" : "same orders, ")}same {(Lanes[0].Failures.FromShop is true ? "failure draws" : "failures")}";
            return !IsOver ? $"{same}: {(met.Max() == 0 ? "none yet" : $"{most} so far")}."
                : met.Max() == 0 ? "No machine failed."
                : $"{same}: {(fewest == most ? $"{most} in all" : $"{fewest} to {most}, each up to its own end")}. Another race may go otherwise.";
        }
    }

    internal double ScoreOf(int lane) => scores[lane];

    internal double Behind(int lane) => Math.Round(scores[lane] - scores.Min(), 3);

    internal string LabelOf(int lane) => measure.IsEnd && Lanes[lane].State == RunState.Finished ? "Ended at" : measure.Name;

    internal string PlaceOf(int lane) =>
        IsLevel ? IsOver ? "Tie" : "Level"
        : Behind(lane) > 0 ? $"{Amount(Behind(lane))} behind"
        : scores.Count(score => score == scores[lane]) > 1 ? "Joint first"
        : IsOver ? "Wins" : "Leads";

    internal string Amount(double score) => measure.Unit is null ? Numbers.Short(score) : Numbers.Time(score, measure.Unit);

    private sealed record Measure(string Name, string? Unit, Func<RunSnapshot, double> Score, bool IsEnd = false)
    {
        // An endless run's plan holds only its open jobs, so those that have left are counted in.
        public static Measure Of(RunSnapshot run) => (run.Orders is null, run.Settings.Objective) switch
        {
            (true, ObjectiveKind.Makespan) => new("Projected end", run.TimeUnit, lane => lane.Plan.Makespan, IsEnd: true),
            (true, ObjectiveKind.Weighted) => new("End and tardiness", null, lane => lane.Plan.Objective),
            (true, not ObjectiveKind.Twt) => new(RescheduleWords.Measure(run.Settings.Objective), null, lane => lane.Plan.Objective),
            (false, ObjectiveKind.Makespan or ObjectiveKind.Flow or ObjectiveKind.Setup) => new("Mean flow time", run.TimeUnit, MeanFlowTime),
            _ => new("Weighted tardiness", null, lane => lane.Plan.TotalWeightedTardiness + (lane.Orders?.WeightedTardiness ?? 0)),
        };

        private static double MeanFlowTime(RunSnapshot lane)
        {
            var open = lane.Jobs.Where(job => job.State != JobState.Cancelled).ToList();
            return (lane.Orders!.FlowTime + open.Sum(job => job.End - job.Release)) / Math.Max(1, lane.Orders.Finished + open.Count);
        }
    }
}
