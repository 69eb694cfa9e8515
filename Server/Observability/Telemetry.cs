using System.Diagnostics;
using System.Diagnostics.Metrics;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Observability;

/// <summary>What the loops, the searches and the store report as they work. No label names a run or a machine, or holds a user's text.</summary>
internal sealed class Telemetry
{
    public const string MeterName = "PetNMA";

    private readonly RunLog log;
    private readonly Histogram<double> clockLag;
    private readonly Histogram<double> searchTime;
    private readonly Histogram<double> journalLatency;

    // Totals that are read at a scrape show their 0 from the start, so an alert sees the first one too.
    private long faults;
    private long fallbacks;
    private long resyncs;

    public Telemetry(IMeterFactory meters, RunLog log)
    {
        this.log = log;
        var meter = meters.Create(MeterName);
        var seconds = new InstrumentAdvice<double> { HistogramBucketBoundaries = [0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 1, 2.5, 10] };
        clockLag = meter.CreateHistogram("petnma.clock.lag", "s", "How late a run in real time came to an event that was due.", null, seconds);
        searchTime = meter.CreateHistogram("petnma.search.duration", "s", "The time from asking for a plan to having it, with any wait for a core.", null, seconds);
        journalLatency = meter.CreateHistogram("petnma.journal.latency", "s", "The time from handing a write to the store until it is on disk.", null, seconds);
        meter.CreateObservableCounter("petnma.faults", () => Volatile.Read(ref faults), description: "Machine faults in all runs.");
        meter.CreateObservableCounter("petnma.search.fallbacks", () => Volatile.Read(ref fallbacks), description: "Searches that failed or overran, so that right shift stood.");
        meter.CreateObservableCounter("petnma.resyncs", () => Volatile.Read(ref resyncs), description: "Snapshots sent to hub clients that had fallen behind.");
    }

    /// <param name="lag">Null if nothing was due.</param>
    public void Woke(TimeSpan? lag)
    {
        if (lag is { } late)
        {
            clockLag.Record(late.TotalSeconds);
        }
    }

    public Timing TimeSearch(bool isTimed) => new(searchTime, isTimed ? "real" : "virtual", Stopwatch.GetTimestamp());

    public void FellBack() => Interlocked.Increment(ref fallbacks);

    public void Resynced() => Interlocked.Increment(ref resyncs);

    /// <param name="queuedAt">A timestamp of <see cref="Stopwatch"/>.</param>
    public void Stored(long queuedAt) => journalLatency.Record(Stopwatch.GetElapsedTime(queuedAt).TotalSeconds);

    /// <summary>Only what is stored is published, so a fault that was refused or replayed is never counted.</summary>
    public void Published(string runId, List<RunEvent> events)
    {
        foreach (var happening in events)
        {
            if (happening.Kind == EventKind.Failed)
            {
                Interlocked.Increment(ref faults);
            }

            log.Write(runId, happening);
        }
    }

    public readonly struct Timing(Histogram<double> histogram, string mode, long began) : IDisposable
    {
        public void Dispose() => histogram.Record(Stopwatch.GetElapsedTime(began).TotalSeconds, new KeyValuePair<string, object?>("mode", mode));
    }
}
