using PetNMA.Server.Settings;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Clock;

/// <summary>The host of a server that stands alone: every run's loop is in this process, for as long as it runs.</summary>
internal sealed class LoneHost(RunLoops loops, RunServices services, EngineSettings settings) : RunHost(services, settings), IHostedService
{
    private readonly JournalReader journal = services.Journal;

    protected override int Room => MostRunsPerServer - loops.Count;

    /// <summary>Every stored run is back before the server listens. The demo is taken up by whoever wants one.</summary>
    public Task StartAsync(CancellationToken cancellationToken)
    {
        RecallOnDisplay();
        Parallel.ForEach(journal.List().Where(stored => stored.Ids[0] != DemoId), stored => loops.Resume(stored));
        return Task.CompletedTask;
    }

    public Task StopAsync(CancellationToken cancellationToken) => loops.StopAllAsync().WaitAsync(cancellationToken);

    public override IRun Find(string id) => loops.Find(id) ?? throw Unknown(id);

    public override IRun Resume(StoredLoop stored) => loops.Resume(stored);

    public override Task DeleteAsync(string id) => loops.DeleteAsync(id);

    protected override Task<IRun> BeginAsync(RunLoop created) => Task.FromResult<IRun>(loops.Start(created));

    protected override async Task<IEnumerable<RunSummary>> SummariseAllAsync() => await Task.WhenAll(loops.Runs.Select(run => run.SummariseAsync()));
}
