using System.Diagnostics;

namespace PetNMA.Benchmarks.Engine;

/// <summary>What one call costs.</summary>
internal readonly record struct Cost(double Microseconds, double Bytes);

/// <summary>Times pieces of work in turns, so that a slow spell of the computer meets them all.</summary>
internal static class Timing
{
    private const int WarmUpRounds = 15;
    private const int Rounds = 9;

    /// <summary>The median round of each, garbage collection included.</summary>
    public static Cost[] InTurns(TimeSpan round, params Action[] works)
    {
        var rounds = Enumerable.Range(0, WarmUpRounds + Rounds).Select(_ => Array.ConvertAll(works, work => Repeat(work, round))).ToList()[WarmUpRounds..];
        return [.. works.Select((_, work) => rounds.Select(costs => costs[work]).OrderBy(cost => cost.Microseconds).ElementAt(Rounds / 2))];
    }

    private static Cost Repeat(Action work, TimeSpan round)
    {
        var (calls, allocated, began) = (0, GC.GetAllocatedBytesForCurrentThread(), Stopwatch.GetTimestamp());
        do
        {
            work();
            calls++;
        }
        while (Stopwatch.GetElapsedTime(began) < round);

        return new Cost(Stopwatch.GetElapsedTime(began).TotalMicroseconds / calls, (double)(GC.GetAllocatedBytesForCurrentThread() - allocated) / calls);
    }
}
