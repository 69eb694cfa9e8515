using System.Runtime.CompilerServices;
using System.Threading.Channels;
using PetNMA.Shared;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Fakes;

internal sealed class FakeViewer : IRunViewer
{
    private readonly Lock gate = new();
    private readonly OrderedDictionary<string, RunSnapshot> runs = [];
    private readonly List<(string RunId, Channel<RunSnapshot> Feed)> watchers = [];

    public RunChoices Choices { get; } = new(
        ["workshop", "fms01"],
        [
            new("memetic", "Searches"),
            new("right-shift", "Waits"),
            new("tuned", "Has options") { TakesActive = true, Parameters = [new("coolingStep", 0, 1, Whole: false, "How fast"), new("population", 2, 9, Whole: true, "How many")] },
        ],
        [new(1, Half: 1, G1: 0.5, G2: 0.02), new(2, Half: 2, G1: 0.5, G2: 0.05)],
        new FailureSettings { G1 = 1, G2 = 0.05 },
        LargestUploadBytes: 1 << 20);

    /// <summary>When set, every call is refused with it.</summary>
    public RefusalException? Refusal { get; set; }

    public NetDescription Net { get; set; } = Samples.Net;

    public string? OnDisplay { get; set; }

    public int NetReads { get; private set; }

    /// <summary>The ids of the runs that are being watched, once for each watcher.</summary>
    public string[] Watched => Locked(() => watchers.Select(watcher => watcher.RunId).ToArray());

    /// <summary>Adds the run, or gives its watchers a new snapshot.</summary>
    public void Publish(RunSnapshot run)
    {
        lock (gate)
        {
            runs[run.Id] = run;
            watchers.FindAll(watcher => watcher.RunId == run.Id).ForEach(watcher => watcher.Feed.Writer.TryWrite(run));
        }
    }

    public void Delete(string runId)
    {
        lock (gate)
        {
            runs.Remove(runId);
            watchers.FindAll(watcher => watcher.RunId == runId).ForEach(watcher => watcher.Feed.Writer.TryComplete());
        }
    }

    public Task<IReadOnlyList<RunSummary>> ListAsync(CancellationToken cancellation = default) =>
        Task.FromResult<IReadOnlyList<RunSummary>>(Refusal is null ? Locked(() => runs.Values.Select(Summarise).ToArray()) : throw Refusal);

    public Task<RunSnapshot> GetAsync(string runId, CancellationToken cancellation = default) => Task.FromResult(Find(runId));

    public Task<NetDescription> GetNetAsync(string runId, CancellationToken cancellation = default)
    {
        NetReads++;
        return Task.FromResult(Refusal is null ? Net : throw Refusal);
    }

    public async IAsyncEnumerable<RunSnapshot> WatchAsync(string runId, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var feed = Channel.CreateUnbounded<RunSnapshot>();
        lock (gate)
        {
            feed.Writer.TryWrite(Find(runId));
            watchers.Add((runId, feed));
        }

        try
        {
            await foreach (var run in feed.Reader.ReadAllAsync(cancellation))
            {
                yield return run;
            }
        }
        finally
        {
            Locked(() => watchers.Remove((runId, feed)));
        }
    }

    private RunSummary Summarise(RunSnapshot run) => new()
    {
        Id = run.Id,
        Name = run.Name,
        Trouble = run.Trouble,
        OnDisplay = run.Id == OnDisplay,
        CreatedAt = DateTimeOffset.UnixEpoch,
        State = run.State,
        Time = run.Time,
        TimeUnit = run.TimeUnit,
        Start = run.Start,
        TimeZone = run.TimeZone,
        Settings = run.Settings,
        Race = run.Race,
        Makespan = run.Plan.Makespan,
        Machines = run.Machines.Count,
        MachinesDown = run.Machines.Count(machine => machine.State == MachineState.Down),
        Jobs = run.Jobs.Count,
        Objective = run.Plan.Objective,
        JobsDone = run.Jobs.Count(job => job.State == JobState.Done),
    };

    private RunSnapshot Find(string runId) => Refusal is not null
        ? throw Refusal
        : Locked(() => runs.GetValueOrDefault(runId)) ?? throw new RefusalException(Shared.Refusal.NotFound, $"There is no run '{runId}'.");

    private T Locked<T>(Func<T> read)
    {
        lock (gate)
        {
            return read();
        }
    }
}
