using MathNet.Numerics.Statistics;
using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Runs;
using static System.FormattableString;

namespace PetNMA.Simulation.Forecasts;

/// <summary>Plays a run's plan through sampled futures under its policy, and sums them up. It only reads the run.</summary>
/// <param name="seed">Of the futures. One seed for all of a run's forecasts keeps the band from jumping between them.</param>
internal sealed class Forecaster(Run run, int futures = Forecaster.UsualFutures, long seed = 0)
{
    public const int UsualFutures = 1000;
    public const int LeastFutures = 20;
    public const long UsualBudget = 20_000_000;

    private const string RightShift = "right-shift";
    private const int MostInstants = 32;
    private const int JobsPerSlice = 25;

    private readonly Present present = new(run);
    private readonly List<double[]> ends = [];
    private readonly List<FailureCost> costs = [];

    /// <summary>For the futures, as <see cref="Effort"/> counts. Trying each machine's failure gets a quarter as much.</summary>
    public long Budget { get; init; } = UsualBudget;

    /// <summary>False leaves out what each machine's failure would cost.</summary>
    public bool TriesFailures { get; init; } = true;

    /// <summary>Does the work in slices, so that the caller can give way between them. The last item is the forecast; all before it are null.</summary>
    public IEnumerable<Forecast?> InSlices()
    {
        var policy = present.IsCertain ? null : PolicyPass.For(run);
        var effort = new Effort(present, policy);
        foreach (var _ in SampleFutures(effort).Concat(TriesFailures ? TryFailures(effort) : []))
        {
            yield return null;
        }

        List<JobForecast> jobs = [];
        foreach (var slice in Enumerable.Range(0, run.Shop.Jobs.Length).Chunk(JobsPerSlice))
        {
            jobs.AddRange(slice.Select(ForecastOf));
            yield return null;
        }

        yield return new Forecast
        {
            Sequence = run.Sequence,
            Time = run.Now.Units,
            Policy = policy is null ? RightShift : run.Setup.Settings.Algorithm,
            Futures = ends.Count,
            Finish = BandOf([.. ends.Select(FinishOf)]),
            Jobs = jobs,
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

    private IEnumerable<long> SampleFutures(Effort effort)
    {
        var (wanted, seeds) = (present.IsCertain ? 1 : futures, RandomStream.For(seed, "futures"));
        while (ends.Count < wanted)
        {
            foreach (var pause in effort.Play(present.Sample((long)seeds.NextBits()), Budget, byPolicy: true))
            {
                yield return pause;
            }

            if (effort.Ends is { } jobs)
            {
                ends.Add(jobs);
            }
            else if (ends.Count >= LeastFutures)
            {
                yield break;
            }
            else
            {
                throw TooFew(effort.Faults);
            }
        }
    }

    private RefusalException TooFew(int faults) => new(
        Refusal.Conflict,
        faults > run.Floor.OperationsLeft
            ? Invariant($"Failures are too frequent for a forecast: one future met {faults:#,0} faults and had still not finished. Make failures rarer.")
            : Invariant($"This run is too large for a forecast: {ends.Count} futures fit the limit on work, and a band needs {LeastFutures}. It gets one once fewer operations are left."));

    private double FinishOf(double[] jobs) => jobs.Length == 0 ? run.Now.Units : Math.Max(run.Now.Units, jobs.Max());

    private PlanTotals TotalsOf(double[] jobs)
    {
        var figures = new Figures { Makespan = run.Now.Ticks, Setup = run.Setup.Objective.FiguresOf(run.Shop, run.Plan).Setup };
        for (var job = 0; job < jobs.Length; job++)
        {
            figures.Add(run.Shop.Jobs[job], SimTime.FromUnits(jobs[job]));
        }

        return run.Setup.Objective.Totals(figures);
    }

    /// <summary>Breaks each machine once, at instants spread evenly over the rest of the plan. A large shop gets fewer, and then only its busiest machines.</summary>
    private IEnumerable<long> TryFailures(Effort effort)
    {
        var spentBefore = effort.Spent;
        foreach (var pause in effort.Play(present.AsPlanned(), spentBefore + Budget))
        {
            yield return pause;
        }

        if (effort.Ends is null)
        {
            yield break;
        }

        var (before, machines) = (TotalsOf(effort.Ends), BusiestFirst());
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

                if (effort.Ends is null)
                {
                    yield break;
                }

                var after = TotalsOf(effort.Ends);
                makespan += after.Makespan - before.Makespan;
                tardiness += after.TotalWeightedTardiness - before.TotalWeightedTardiness;
                objective += after.Objective - before.Objective;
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
