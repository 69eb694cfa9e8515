using System.Runtime.ExceptionServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>
/// Shares a search's limits out among generations and threads. Without a time limit every decision here comes from
/// counts, and none from the clock or the number of threads.
/// </summary>
internal sealed class Budget
{
    private const double WorkPerSecond = 1e9;
    private const int CoresOfEffort = 2;

    // Under a time limit the clock decides. Counted work only ends the search if the clock stands still.
    private const double SpareWork = 4;

    private readonly SearchOptions options;
    private readonly CancellationToken cancellation;
    private readonly long began;
    private readonly TimeSpan? deadline;
    private readonly TimeSpan? searchDeadline;
    private readonly double calmingWork;
    private readonly double stintWork;
    private readonly double rounds;
    private int round;
    private int firstAtBound = int.MaxValue;

    public Budget(FlatProblem problem, double lowerBound, SearchOptions options, long began, CancellationToken cancellation)
    {
        (this.options, this.began, this.cancellation, LowerBound) = (options, began, cancellation, lowerBound);
        double size = problem.Count;
        var calmingShare = problem.Source.Previous is null ? 0 : 0.15;

        // The plan is still to be built and fired through the net, and a thread may wake late.
        deadline = options.TimeLimit * 0.97 - TimeSpan.FromMicroseconds(50 + (0.6 * problem.Source.Shop.Operations.Length));
        searchDeadline = deadline * (1 - calmingShare);
        Threads = deadline < TimeSpan.FromMilliseconds(2) || size < 12 ? 1 : Math.Max(1, options.Threads);

        // A few operations have few plans, and more work would only meet the same ones again.
        var enough = 500_000 + (200 * size * size * size * size);
        var fullStint = 20_000 + (size * size * 200);
        var offered = WorkPerSecond * (deadline is { } limit ? Math.Max(1e-5, limit.TotalSeconds) * Threads : options.Effort.TotalSeconds * CoresOfEffort);
        var work = Math.Max(1, Math.Min(enough, offered));
        calmingWork = Math.Min(deadline is null ? work * calmingShare : enough * calmingShare, 2000 * size * size * 10);
        work *= 1 - calmingShare;
        if (options.Iterations is { } generations)
        {
            (Brood, PopulationSize, stintWork, rounds) = (8, 8, Math.Min(fullStint, 1e7), 1.0 + generations);
            calmingWork = Math.Min(stintWork * 8, 2000 * size * size * 10);
            return;
        }

        var stints = work / fullStint;
        Brood = deadline is not null ? Threads : stints < 64 ? 2 : 4;
        PopulationSize = Math.Max(Brood, (int)Math.Clamp(Math.Sqrt(stints) * 0.7, 2, 30));
        rounds = Math.Max(1, Math.Floor(Math.Min(stints, 4000) / Brood));
        stintWork = (deadline is null ? work : Math.Min(enough, work * SpareWork)) / (rounds * Brood);
    }

    public double LowerBound { get; }

    public int Threads { get; }

    public int PopulationSize { get; }

    /// <summary>How many children a generation has.</summary>
    public int Brood { get; }

    public TimeSpan Elapsed => options.Clock.GetElapsedTime(began);

    /// <summary>Of the nearest limit, from 0 to 1.</summary>
    public double Fraction => Math.Min(1, Math.Max(round / rounds, searchDeadline is { } end ? Elapsed / Max(end, TimeSpan.FromTicks(1)) : 0));

    public bool IsSpent => Fraction >= 1 || cancellation.IsCancellationRequested;

    public bool CanCalm => !cancellation.IsCancellationRequested && !(Elapsed >= deadline);

    /// <summary>Counted stints before the first at the bound run on, or timing would decide which plan wins.</summary>
    public bool IsCalledOff(int stint) =>
        cancellation.IsCancellationRequested || Volatile.Read(ref firstAtBound) < (deadline is null ? stint : int.MaxValue);

    /// <summary>Runs one generation's stints, and gives their results in order, up to the first that meets the bound.</summary>
    /// <param name="raise">Takes the thread's number, the child's number and its stint.</param>
    public List<Individual> Generation(Func<int, int, Stint, Individual> raise)
    {
        var children = new Individual?[Brood];
        var now = Elapsed;
        var until = options.Iterations is null ? now + ((searchDeadline - now) / (rounds - round)) : searchDeadline;
        InParallel(Brood, (thread, child) =>
        {
            if (!IsCalledOff(child) && !(child > 0 && Elapsed >= until))
            {
                var stint = new Stint(this, child, stintWork, until);
                if (stint.Reached((children[child] = raise(thread, child, stint)).Cost))
                {
                    lock (children)
                    {
                        firstAtBound = Math.Min(firstAtBound, child);
                    }
                }
            }
        });
        round++;
        var raised = children.Where((child, number) => child is not null && number <= firstAtBound).ToList();
        firstAtBound = int.MaxValue;
        return raised!;
    }

    /// <summary>Runs the last stints, which get what is left.</summary>
    public T[] Finale<T>(Func<int, Stint, T> calm)
    {
        var results = new T[deadline is null ? CoresOfEffort : Threads];
        InParallel(results.Length, (_, number) => results[number] = calm(number, new Stint(this, number, 1 + (calmingWork / CoresOfEffort), deadline)));
        return results;
    }

    private static TimeSpan Max(TimeSpan a, TimeSpan b) => a > b ? a : b;

    /// <summary>On threads of its own: the pool is left to the server's requests and feed.</summary>
    private void InParallel(int count, Action<int, int> run)
    {
        var taken = -1;
        ExceptionDispatchInfo? failure = null;
        var threads = new Thread[Math.Min(Threads, count) - 1];
        for (var index = 0; index < threads.Length; index++)
        {
            var number = index + 1;
            (threads[index] = new Thread(() => Work(number)) { IsBackground = true, Name = "Search" }).Start();
        }

        Work(0);
        Array.ForEach(threads, thread => thread.Join());
        failure?.Throw();

        void Work(int thread)
        {
            try
            {
                while (Interlocked.Increment(ref taken) is var next && next < count)
                {
                    run(thread, next);
                }
            }
            catch (Exception exception)
            {
                failure = ExceptionDispatchInfo.Capture(exception);
            }
        }
    }
}
