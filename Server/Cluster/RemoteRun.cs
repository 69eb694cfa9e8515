using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Cluster;

/// <summary>A run of the cluster, as the rest of this server sees it.</summary>
internal sealed class RemoteRun(string id, IRunGrain grain, RunCalls calls, JournalReader journal, TimeProvider wall) : IRun
{
    private readonly FrameRelay relay = new(id, grain, calls, wall);

    public Task<RunSummary> SummariseAsync() => calls.CallAsync<RunSummary>(() => grain.SummariseAsync(id));

    public Task<RunSnapshot> ReadAsync() => calls.CallAsync<RunSnapshot>(() => grain.ReadAsync(id));

    public Task<Receipt> ExecuteAsync(RunCommand command) =>
        calls.CallAsync<Receipt>(() => grain.ExecuteAsync(id, Wire.Pack(command)),
            mayRepeat: command is ClockCommand.BreakOnce { IdempotencyKey: not null } or ClockCommand.ReceiveReport);

    public IAsyncEnumerable<FeedItem> WatchAsync(Pace pace, CancellationToken cancellation) => relay.WatchAsync(pace, cancellation);

    public async Task<EventPage> ReadEventsAsync(long after, int limit)
    {
        await calls.CallAsync<bool>(() => grain.FlushAsync(id));
        return journal.Events(id, after, limit);
    }

    public Task<NetDescription> DescribeNetAsync() => calls.CallAsync<NetDescription>(() => grain.DescribeNetAsync(id));

    public async Task<Run> ForkAsync()
    {
        var saved = await calls.CallAsync<SavedRun>(() => grain.SaveAsync(id));
        var setup = journal.Run(id).Origin.ToSetup();

        // The fork of a shadow run simulates the floor.
        return RunCopies.Restore(saved.Shadow is null ? setup.Simulated() : setup, saved);
    }

    public Task DeleteAsync() => calls.CallAsync<bool>(() => grain.DeleteAsync(id), mayRepeat: false);
}
