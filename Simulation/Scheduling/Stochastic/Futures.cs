using System.Collections.Immutable;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>
/// Sampled run times for all that is left to do. Every plan meets the same ones, so that a difference in cost comes from the plans.
/// Each operation takes each quantile of its time in one future, which covers the range with few of them.
/// </summary>
internal sealed class Futures
{
    private readonly float[] factors;
    private readonly int[] firstFactor;
    private readonly SimTime[] ends;
    private readonly double[] stretch;

    /// <summary>The one future in which all goes as planned.</summary>
    public Futures(Shop shop, StartState start, Schedule? plan)
    {
        (Shop, Start, Plan, Count) = (shop, start, plan, 1);
        (factors, firstFactor, ends, stretch) = ([1], new int[shop.Operations.Length], [], [.. shop.Machines.Select(_ => 1.0)]);
    }

    /// <param name="allowance">Run times are so many times longer, for work that nobody knows of yet.</param>
    public Futures(Shop shop, StartState start, Schedule? plan, Uncertainty uncertainty, int count, long seed, double allowance = 1)
    {
        (Shop, Plan, Count, Now) = (shop, plan, count, uncertainty.Now);

        // Drawn failures are rare and large, and would drown the difference between two plans. Their mean does not.
        stretch = [.. uncertainty.Downtime.Select(share => allowance / (1 - share))];
        Underway = [.. uncertainty.Underway.Where(work => IsLastFixed(work, start))];
        Start = WithAllEndingNow(start);
        (firstFactor, factors) = (new int[shop.Operations.Length], new float[count * start.IsOpen.AsSpan().Count(true)]);
        var time = LogNormalTime.WithMean(1, shop.Rules.Variation);
        float[] quantiles = [.. Enumerable.Range(0, count).Select(rank => count == 1 ? 1 : (float)time.Quantile((rank + 0.5) / count))];
        for (var (operation, next) = (0, 0); operation < firstFactor.Length; operation++)
        {
            if (start.IsOpen[operation])
            {
                (firstFactor[operation], next) = (next, next + count);
                Deal(quantiles, factors.AsSpan(firstFactor[operation], count), RandomStream.For(seed, "times", operation));
            }
        }

        ends = new SimTime[count * Underway.Length];
        for (var number = 0; number < Underway.Length; number++)
        {
            var (work, random) = (Underway[number], RandomStream.For(seed, "underway", Underway[number].Machine));
            for (var future = 0; future < count; future++)
            {
                var left = work.Time.DrawBeyond(work.Elapsed, ref random) - work.Elapsed;
                ends[(future * Underway.Length) + number] = work.Operation < 0 ? Now + left : shop.Machines[work.Machine].Calendar.EndOf(Now, left);
            }
        }
    }

    public Shop Shop { get; }

    /// <summary>As if all of <see cref="Underway"/> ended now. Each future then holds up what waits for it.</summary>
    public StartState Start { get; }

    /// <summary>The plan in force. It need not have the shop's last jobs.</summary>
    public Schedule? Plan { get; }

    public int Count { get; }

    public SimTime Now { get; }

    public ImmutableArray<Underway> Underway { get; } = [];

    /// <summary>In the order of <see cref="Underway"/>.</summary>
    public ReadOnlySpan<SimTime> EndsIn(int future) => ends.AsSpan(future * Underway.Length, Underway.Length);

    public Alternative ModeIn(int future, int operation, Alternative planned) =>
        planned with { Duration = new SimTime((long)(planned.Duration.Ticks * stretch[planned.Machine] * factors[firstFactor[operation] + future])) };

    private static void Deal(ReadOnlySpan<float> cards, Span<float> hand, RandomStream random)
    {
        for (var dealt = 0; dealt < hand.Length; dealt++)
        {
            var place = random.Next(dealt + 1);
            hand[dealt] = hand[place];
            hand[place] = cards[dealt];
        }
    }

    /// <summary>What is followed by frozen work keeps its planned end.</summary>
    private bool IsLastFixed(Underway work, StartState start) => work.Operation < 0
        ? Plan!.Slots.Index().All(entry => start.IsOpen[entry.Index] || entry.Item.Machine != work.Machine || entry.Item.End <= Now)
        : Plan!.Slots[work.Operation].End == start.MachineFreeAt[work.Machine];

    private StartState WithAllEndingNow(StartState start)
    {
        var (freeAt, workpieces) = (start.MachineFreeAt.ToArray(), start.Workpieces.ToArray());
        foreach (var (machine, operation, _, _) in Underway)
        {
            freeAt[machine] = Now;
            foreach (var link in operation < 0 ? [] : Shop.Precedence.OutputsOf(operation))
            {
                workpieces[link] = RouteRule.Leaving(Shop, Shop.Precedence.Links[link], machine, Now);
            }
        }

        return start with { MachineFreeAt = [.. freeAt], Workpieces = [.. workpieces] };
    }
}
