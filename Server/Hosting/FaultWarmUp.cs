using System.Text;
using Microsoft.AspNetCore.SignalR.Protocol;
using PetNMA.Server.Api;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Hosting;

/// <summary>Has the search and the path of a fault compiled before the first real one needs them. Nothing of it is stored or shown.</summary>
internal sealed class FaultWarmUp(RunLoops loops, IEnumerable<IHubProtocol> protocols, IStoreDatabase database, TimeProvider wall) : BackgroundService
{
    private static int rehearsals;

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        // Compiled code belongs to the process, however many hosts it starts.
        if (Interlocked.Increment(ref rehearsals) > 1)
        {
            return;
        }

        // After a restart, the cores first go to the viewers that are coming back.
        await Task.Delay(TimeSpan.FromSeconds(loops.Count == 0 ? 0 : 1), wall, stoppingToken);
        WarmUp.Run(wall);
        BreakAMachine();
    }

    private void BreakAMachine()
    {
        var setup = new RunSetup(BuiltInShops.Load("fms01"), new RunSettings { Algorithm = "spt" }, new FailureSettings());
        var publisher = new RunPublisher("rehearsal", wall);
        var recorded = new RecordedRun(setup, Plan(setup.FirstSearch), publisher);
        publisher.Publish();
        var before = publisher.Feed.Latest;
        recorded.Take(recorded.Run.Now, new RunCommand.Break(RequestBodies.Fault(Encoding.UTF8.GetBytes($$"""{"machine": "{{before.Machines[0].Id}}", "repair": 1}"""))));
        if (recorded.Run.WantedSearch is { } search)
        {
            recorded.Take(recorded.Run.Now, RunCommand.Conclude.Now(search, Plan(recorded.Run.PrepareSearch(hold: default))));
        }

        StoredJson.Pack(recorded.TakeCommit(wall.GetUtcNow())!.Entries);
        using var neverSaved = database.Connect();
        neverSaved.AddRange(new FaultRow { RunId = "", Machine = "" }, new KeyRow { RunId = "", Answer = [] });
        neverSaved.ChangeTracker.DetectChanges();

        var frame = Frames.Between(before, publisher.Look(), publisher.Recent);
        protocols.First(protocol => protocol.Name == "json").GetMessageBytes(new InvocationMessage("Frame", [frame]));

        SearchResult Plan(SearchRequest request) => Planner.Plan(setup.Policy, request.Problem, new SearchOptions { Clock = wall });
    }
}
