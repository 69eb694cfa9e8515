using MathNet.Numerics.Statistics;
using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using static System.FormattableString;

namespace PetNMA.Simulation.Forecasts;

/// <summary>Plays a run's plan through sampled futures under right shift, and sums them up. It only reads the run.</summary>
/// <param name="seed">Of the futures. One seed for all of a run's forecasts keeps the band from jumping between them.</param>
internal sealed class Forecaster(Run run, int futures = Forecaster.UsualFutures, long seed = 0)
{
    public const string AssumedPolicy = "right-shift";
    public const int UsualFutures = 1000;
    public const int LeastFutures = 20;
    public const long UsualBudget = 20_000_000;

    private const int MostInstants = 32;

    private readonly Present present = new(run);
    private readonly Effort effort = new();
    private readonly List<double[]> ends = [];
    private readonly List<FailureCost> costs = [];

    /// <summary>For the futures, as <see cref="Effort"/> counts. Trying each machine's failure gets a quarter as much.</summary>
    public long Budget { get; init; } = UsualBudget;

    /// <summary>False leaves out what each machine's failure would cost.</summary>
    public bool TriesFailures { get; init; } = true;

    /// <summary>Does the work in slices, so that the caller can give way between them. The last item is the forecast; all before it are null.</summary>
    public IEnumerable<Forecast?> InSlices()
    {
        foreach (var _ in SampleFutures().Concat(TriesFailures ? TryFailures() : []))
        {
            yield return null;
        }

        yield return new Forecast
        {
            Sequence = run.Sequence,
            Time = run.Now.Units,
            Policy = AssumedPolicy,
            Futures = ends.Count,
            Finish = BandOf([.. ends.Select(jobs => jobs.Append(run.Now.Units).Max())]),
            Jobs = [.. Enumerable.Range(0, run.Shop.Jobs.Length).Select(ForecastOf)],
            Machines = [.. costs.OrderByDescending(cost => cost.Objective).ThenByDescending(cost => cost.Makespan).ThenByDescending(cost => cost.TotalWeightedTardiness)],
            AwaitedMachines = present.AwaitedMachines,
        };
    }

    public Forecast AtOnce() => InSlices().Last()!;

    /// <summary>Of the usual definitions, R6 is the one by which a further future falls inside 8 times in 10, however few were sampled.</summary>
    private static Band BandOf(double[] times)
    {
        Array.Sort(times);
        return new Band(At(0.1), At(0.5), At(0.9));

        double At(double share) => Math.Round(SortedArrayStatistics.QuantileCustom(times, share, QuantileDefinition.R6), 3);
    }

    private JobForecast ForecastOf(int job)
    {
        double[] times = [.. ends.Select(jobs => jobs[job])];
        var onTime = run.Shop.Jobs[job].Due is { } due ? Math.Round((double)times.Count(end => end <= due.Units) / times.Length, 3) : (double?)null;
        return new JobForecast(run.Shop.Jobs[job].Id, BandOf(times), onTime);
    }

    private IEnumerable<long> SampleFutures()
    {
        var (wanted, seeds) = (present.IsCertain ? 1 : futures, RandomStream.For(seed, "futures"));
        while (ends.Count < wanted)
        {
            var future = present.Sample((long)seeds.NextBits());
            foreach (var pause in effort.Play(future, Budget))
            {
                yield return pause;
            }

            if (future.Floor.OperationsLeft == 0)
            {
                ends.Add(EndsIn(future));
            }
            else if (ends.Count >= LeastFutures)
            {
                yield break;
            }
            else
            {
                throw TooFew(future);
            }
        }
    }

    private RefusalException TooFew(Run unfinished) => new(
        Refusal.Conflict,
        unfinished.FaultLog.Count > run.Floor.OperationsLeft
            ? Invariant($"Failures are too frequent for a forecast: one future met {unfinished.FaultLog.Count:#,0} faults and had still not finished. Make failures rarer.")
            : Invariant($"This run is too large for a forecast: {ends.Count} futures fit the limit on work, and a band needs {LeastFutures}. It gets one once fewer operations are left."));

    // A cancelled job leaves the future's shop if its one attempt is lost there.
    private double[] EndsIn(Run future) =>
    [
        .. run.Shop.Jobs.Select((job, number) =>
            (future.Shop == run.Shop ? number : future.Shop.FindJob(job.Id)) is { } there ? future.Plan.Slots[future.Shop.LastOperationOf(there)].End.Units : run.Now.Units),
    ];

    /// <summary>Breaks each machine once, at instants spread evenly over the rest of the plan. A large shop gets fewer, and then only its busiest machines.</summary>
    private IEnumerable<long> TryFailures()
    {
        var (planned, spentBefore) = (present.AsPlanned(), effort.Spent);
        foreach (var pause in effort.Play(planned, spentBefore + Budget))
        {
            yield return pause;
        }

        var (before, machines) = (planned.Totals, BusiestFirst());
        var trials = (int)(Budget / 4 / (2 * (effort.Spent - spentBefore)));
        var instants = Math.Clamp(trials / Math.Max(1, machines.Count), 4, MostInstants);
        foreach (var machine in machines.Take(trials / instants))
        {
            var (repair, makespan, tardiness, objective) = (run.Failures.RepairsOf(machine).Mean, 0.0, 0.0, 0.0);
            for (var instant = 0; instant < instants; instant++)
            {
                var at = run.Now + SimTime.Max(SimTime.Tick, SimTime.FromUnits((before.Makespan - run.Now.Units) * (instant + 0.5) / instants));
                var future = present.AsPlanned(new Failure(machine, at, repair));
                foreach (var pause in effort.Play(future, spentBefore + Budget))
                {
                    yield return pause;
                }

                var after = future.Totals;
                makespan += after.Makespan - before.Makespan;
                tardiness += after.TotalWeightedTardiness - before.TotalWeightedTardiness;
                objective += after.Objective - before.Objective;
            }

            if (effort.Spent >= spentBefore + Budget)
            {
                yield break;
            }

            costs.Add(new FailureCost(run.Shop.Machines[machine].Id, repair.Units, Mean(makespan), Mean(tardiness), Mean(objective)));
        }

        double Mean(double sum) => Math.Round(sum / instants, 3);
    }

    private List<int> BusiestFirst() =>
    [
        .. from slot in run.Plan.Slots
           where slot.End > run.Now
           group (slot.End - SimTime.Max(slot.Start, run.Now)).Ticks by slot.Machine into work
           orderby work.Sum() descending, work.Key
           select work.Key,
    ];
}
