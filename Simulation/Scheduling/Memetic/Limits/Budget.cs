using PetNMA.Simulation.Scheduling.Memetic.Model;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Memetic.Limits;

/// <summary>
/// Shares a search's limits out among generations and threads. Without a time limit every decision here comes from
/// counts, and none from the clock or the number of threads.
/// </summary>
internal sealed class Budget : IDisposable
{
    private const double WorkPerSecond = 6e8;
    private const int CoresOfEffort = 2;
    private const double WorkPerCubeWithResources = 50;
    private const double StabilityShare = 0.15;
    private const double PricedStabilityShare = 0.35;

    // A first plan has only its ties to break. That gets the stability pass's share if the search ends early.
    private const double TieBreakingShare = 0.04;

    // Under a time limit the clock decides. Counted work only ends the search if the clock stands still.
    private const double SpareWork = 4;

    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly SearchThreads team;
    private readonly long began;
    private readonly TimeSpan? deadline;
    private readonly TimeSpan? searchDeadline;
    private readonly TimeSpan? finalPassTime;
    private readonly double finalPassWork;
    private readonly double quotaWork;
    private readonly double rounds;
    private readonly bool slicesTime;
    private readonly bool hasFinalPass;
    private readonly int finalTasks;
    private int round;
    private int firstAtBound = int.MaxValue;

    public Budget(
        FlatProblem problem, double lowerBound, SearchOptions options, long began, CancellationToken cancellation, SearchParts parts = SearchParts.All)
    {
        (this.options, this.began, this.cancellation, LowerBound) = (options, began, cancellation, lowerBound);
        double size = problem.Count;
        var lastShare = problem.PricesChange ? PricedStabilityShare : StabilityShare;
        hasFinalPass = (problem.Source.Previous is not null || problem.OtherFigure is not null) && parts.HasFlag(SearchParts.StabilityPass);
        var searchShare = !hasFinalPass ? 1 : 1 - (problem.Source.Previous is null ? TieBreakingShare : lastShare);

        deadline = Deadline(problem.Source, options);
        (searchDeadline, finalPassTime) = (deadline * searchShare, deadline * lastShare);
        Threads = deadline < TimeSpan.FromMilliseconds(2) || size < 12 ? 1 : Math.Max(1, options.Threads);
        team = new SearchThreads(Threads);

        // A few operations have few plans, and more work would only meet the same ones again.
        var enough = 1_500_000 + (200 * size * size * size * size);
        var seconds = deadline is { } limit ? limit.TotalSeconds * Threads : options.Effort.TotalSeconds * CoresOfEffort;
        var work = options.Iterations is null ? Math.Clamp(seconds * WorkPerSecond / Slowdown(problem), 10_000, enough) : 0;
        if (options.Iterations is { } generations)
        {
            (Offspring, PopulationSize, quotaWork, rounds) = (8, 8, Math.Min(4 * LeastQuota(problem), 2e7), 1.0 + generations);
            work = Math.Min(enough, Offspring * quotaWork * rounds);
        }
        else
        {
            // More work buys longer quotas, a larger population and more generations, all three.
            var quotas = work * searchShare / LeastQuota(problem);
            quotas = Math.Min(quotas, Math.Sqrt(quotas * (problem.CountsTardiness ? 2000 : 300)));
            var members = (int)Math.Clamp(0.7 * Math.Sqrt(quotas), 2, 30);
            var brevity = Brevity(problem, work * searchShare / quotas);
            (quotas, StagnationLimit) = (quotas * brevity, brevity > 2 ? 10 * members : long.MaxValue);
            Offspring = deadline is null ? Math.Max(2, members / 4 * 2) : Threads * Math.Max(1, members / 2 / Threads);
            (PopulationSize, rounds) = (Math.Max(Offspring, members), Math.Max(1, Math.Floor(quotas / Offspring)));
            quotaWork = work * searchShare / (rounds * Offspring);

            // A few long quotas each take a slice of the time. Many short ones are counted, and go on until it is up.
            var spare = deadline is null ? 1 : Math.Min(enough / work, SpareWork);
            slicesTime = deadline is not null && Offspring == Threads && rounds < 16;
            (quotaWork, rounds) = slicesTime ? (quotaWork * spare, rounds) : (quotaWork, Math.Floor(rounds * spare));
        }

        finalPassWork = Math.Min(work * lastShare, 20_000 * size * size * (problem.PricesChange ? 4 : 1));

        // PricedStabilityPass starts once from the current plan and once from the best, even on one thread.
        finalTasks = deadline is null ? CoresOfEffort : Math.Max(Threads, problem.PricesChange ? 2 : 1);
    }

    /// <summary>Now and then, from any thread: the least cost that a quota has reached, and how far the search has come.</summary>
    public Action<double, double>? Listener { get; set; }

    public double LowerBound { get; }

    /// <summary>Of the generations so far.</summary>
    public long Steps { get; private set; }

    public int Threads { get; }

    public int PopulationSize { get; }

    /// <summary>How many children a generation has.</summary>
    public int Offspring { get; }

    /// <summary>After so many children without a gain, a new population is begun. Only a small shop has the time for that.</summary>
    public long StagnationLimit { get; } = long.MaxValue;

    /// <summary>Too few generations for variety to pay, so every quota should begin from a good plan.</summary>
    public bool IsTight => rounds < 4;

    public TimeSpan Elapsed => options.Clock.GetElapsedTime(began);

    /// <summary>Of the nearest limit, from 0 to 1.</summary>
    public double Fraction => Math.Min(1, Math.Max(round / rounds, searchDeadline is { } end ? Elapsed.Ticks / Math.Max(1.0, end.Ticks) : 0));

    public bool IsCancelled => cancellation.IsCancellationRequested;

    public bool IsSpent => Fraction >= 1 || IsCancelled;

    public bool CanStabilise => hasFinalPass && !IsCancelled && !(Elapsed >= deadline);

    /// <summary>Short of the limit: the plan is still to be built and fired through the net, and a thread may wake late.</summary>
    public static TimeSpan? Deadline(Problem problem, SearchOptions options) =>
        (options.TimeLimit * 0.97)
        - TimeSpan.FromMicroseconds(50 + (problem.Shop.Operations.Length * (problem.Shop.Features == ShopFeatures.None ? 1 : problem.HasResources ? 20 : 2)));

    /// <summary>Counted quotas before the first at the bound run on, or timing would decide which plan wins.</summary>
    public bool IsCalledOff(int quota) =>
        IsCancelled || Volatile.Read(ref firstAtBound) < (deadline is null ? quota : int.MaxValue);

    public void Tell(double cost, double fractionOfQuota) =>
        Listener?.Invoke(cost, Math.Clamp((round + (fractionOfQuota * Math.Min(Threads, Offspring) / Offspring)) / rounds, Fraction, 1));

    /// <summary>Runs one generation's quotas, and gives their results in order, up to the first that meets the bound.</summary>
    /// <param name="raise">Takes the thread's number, the child's number and its quota.</param>
    public List<Individual> Generation(Func<int, int, WorkQuota, Individual> raise)
    {
        var (children, now) = (new Individual?[Offspring], Elapsed);
        var until = slicesTime ? now + ((searchDeadline - now) / (rounds - round)) : searchDeadline;
        team.Run(Offspring, (thread, number) =>
        {
            if (IsCalledOff(number) || (number > 0 && Elapsed >= until))
            {
                return;
            }

            var quota = new WorkQuota(this, number, quotaWork, until);
            var isAtBound = quota.Reached((children[number] = raise(thread, number, quota)).Cost);
            lock (children)
            {
                Steps += quota.Steps;
                firstAtBound = isAtBound ? Math.Min(firstAtBound, number) : firstAtBound;
            }
        });
        var raised = children.Where((_, number) => number <= firstAtBound).OfType<Individual>().ToList();
        (round, firstAtBound) = (round + 1, int.MaxValue);
        return raised;
    }

    /// <summary>Runs the last quotas. They get the time that is left, or just their share if the search ended early.</summary>
    public Schedule[] FinalPass(bool isAtBound, Func<int, WorkQuota, Schedule> improve)
    {
        var (plans, now) = (new Schedule[finalTasks], Elapsed);
        var work = finalPassWork / plans.Length * (now >= searchDeadline ? SpareWork : 1);
        var until = isAtBound && now + finalPassTime < deadline ? now + finalPassTime : deadline;
        var firstUntil = Threads < plans.Length ? (now + until) / 2 : until;
        team.Run(plans.Length, (_, number) => plans[number] = improve(number, new WorkQuota(this, number, work, number == 0 ? firstUntil : until)));
        return plans;
    }

    public void Dispose() => team.Dispose();

    /// <summary>About how many times longer a unit of work takes than on a plain shop.</summary>
    private static double Slowdown(FlatProblem problem) =>
        problem.IsPlain ? 1 : !problem.HasResources ? 1.5 : (problem.Constraints.HasBreaks ? 20 : 5) + Math.Min(problem.Source.Shop.Workers.Length, 100);

    /// <summary>On a small shop the tabu search soon circles, and up to eight children find more than one in the same work.</summary>
    private static double Brevity(FlatProblem problem, double quotaWork)
    {
        double size = problem.Count;
        var brevity = Math.Min(1e6 / (size * size * size), quotaWork / (5000 + (400 * size)));
        return problem.IsPlain && !problem.CountsTardiness ? Math.Clamp(brevity, 1, 8) : 1;
    }

    /// <summary>The work in which a local search can settle a child. Annealing needs far more where machines are to be chosen.</summary>
    private static double LeastQuota(FlatProblem problem)
    {
        double size = problem.Count;
        if (problem.HasResources)
        {
            return 50_000 + (size * size * size * WorkPerCubeWithResources);
        }

        var choices = Math.Min(3, problem.Modes.Length / size);
        var breadth = choices * choices * choices * choices * choices;
        return 50_000 + (size * size * (problem.CountsTardiness ? (0.15 * size * breadth) + (400 * (choices - 1)) : 20));
    }
}
