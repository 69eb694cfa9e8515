using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>Each job's median end over sampled futures, in which times vary, machines are down for their share, and new orders come.</summary>
internal static class ExpectedEnds
{
    private const int MostFutures = 24;
    private const int MostFuturesToSettle = 8;

    // Over all futures. It keeps a snapshot within a few milliseconds, so a large shop gets fewer futures.
    private const int MostPlacements = 6000;

    public static SimTime[] Of(Prospect prospect)
    {
        var (shop, count, conduct) = (prospect.Problem.Shop, CountFor(prospect), ConductIn(prospect));
        var (ends, played) = (shop.Jobs.Select(_ => new SimTime[count]).ToArray(), 0);
        while (played < count)
        {
            var (whole, allowance) = prospect.WithNewOrders(conduct, played);
            var batch = whole == shop ? count - played : Math.Min(Prospect.FuturesPerSample, count - played);
            foreach (var floor in prospect.Play(prospect.FuturesOf(whole, batch, played, allowance), conduct))
            {
                for (var job = 0; job < ends.Length; job++)
                {
                    ends[job][played] = Schedule.EndOf(whole, floor.Timeline.Slots, job);
                }

                played++;
            }
        }

        return [.. ends.Select((times, job) => Middle(times, conduct == Conduct.DispatchesByDueDates ? shop.Jobs[job].Due : null))];
    }

    public static Conduct ConductIn(Prospect prospect) => prospect.Settled(Math.Min(CountFor(prospect), MostFuturesToSettle));

    private static int CountFor(Prospect prospect) =>
        prospect.Problem.Shop.Rules.Variation > 0 || prospect.OrderGap is not null || !prospect.Uncertainty.Underway.IsEmpty
            ? Math.Clamp(MostPlacements / prospect.Problem.OpenCount, 1, MostFutures)
            : 1;

    /// <param name="aim">The search brings an end nearer to its due date than the rule that stands in for it, by up to a sixth of the futures.</param>
    private static SimTime Middle(SimTime[] times, SimTime? aim)
    {
        Array.Sort(times);
        var (low, high, reach) = ((times.Length - 1) / 2, times.Length / 2, times.Length / 6);
        return aim is { } due ? SimTime.Max(times[low - reach], SimTime.Min(due, times[high + reach])) : new SimTime((times[low] + times[high]).Ticks / 2);
    }
}
