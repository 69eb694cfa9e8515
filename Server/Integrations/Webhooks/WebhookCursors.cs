using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>A stored run. The demo's id is used again, so its time of creation belongs to its name.</summary>
internal sealed record WebhookRun(string Id, long CreatedAt);

/// <summary>How far each webhook has come in each run, kept beside the journal.</summary>
internal sealed class WebhookCursors(IStoreDatabase database, StoreWriter writer)
{
    /// <summary>A webhook that is new to the store begins at each run's present, and so meets no flood of old events.</summary>
    public async Task EnrolAsync(string webhook)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                await writer.WriteAsync(store =>
                {
                    if (!store.Webhooks.Any(row => row.Name == webhook))
                    {
                        store.Add(new WebhookRow { Name = webhook });
                        store.AddRange(Shown(store).Select(run => new WebhookCursorRow { RunId = run.Id, Webhook = webhook, Sequence = run.Sequence }).ToList());
                    }
                });
                return;
            }
            catch (DbUpdateException) when (attempt < 3)
            {
                // Another server of the cluster enrolled it, or deleted a run, at the same moment.
            }
        }
    }

    /// <summary>Every run, with its last event and the last that this webhook is done with.</summary>
    public Dictionary<WebhookRun, (long Head, long Cursor)> Heads(string webhook)
    {
        using var store = database.Connect();
        return Shown(store)
            .Select(run => new
            {
                run.Id,
                run.CreatedAt,
                run.Sequence,
                Cursor = store.WebhookCursors.Where(row => row.RunId == run.Id && row.Webhook == webhook).Max(row => (long?)row.Sequence) ?? run.ImportedThrough,
            })
            .ToDictionary(run => new WebhookRun(run.Id, run.CreatedAt), run => (run.Sequence, run.Cursor));
    }

    /// <summary>False only if the store says that the run is gone.</summary>
    public bool MayExist(WebhookRun run)
    {
        try
        {
            using var store = database.Connect();
            return RowOf(store, run).Any();
        }
        catch (Exception failure) when (failure is RefusalException || database.TroubleOf(failure) is not null)
        {
            return true;
        }
    }

    public (long Sequence, string[]? LateJobs) Read(string webhook, WebhookRun run)
    {
        using var store = database.Connect();
        return CursorOf(store, webhook, run).FirstOrDefault() is { } cursor
            ? (cursor.Sequence, cursor.LateJobs is null ? null : StoredJson.Unpack<string[]>(cursor.LateJobs))
            : (RowOf(store, run).Select(row => row.ImportedThrough).FirstOrDefault(), null);
    }

    /// <summary>Never moves a cursor back, as a former sender that was only frozen would.</summary>
    public Task SaveAsync(string webhook, WebhookRun run, long sequence, IEnumerable<string> lateJobs)
    {
        var late = StoredJson.Pack(lateJobs);
        return writer.WriteAsync(store =>
        {
            var cursor = CursorOf(store, webhook, run);
            var moved = cursor.Where(row => row.Sequence <= sequence).ExecuteUpdate(set => set.SetProperty(row => row.Sequence, sequence).SetProperty(row => row.LateJobs, late));
            if (moved == 0 && !cursor.Any() && RowOf(store, run).Any())
            {
                store.Add(new WebhookCursorRow { RunId = run.Id, Webhook = webhook, Sequence = sequence, LateJobs = late });
            }
        });
    }

    private static IQueryable<RunRow> Shown(StoreContext store) => store.Runs.Where(run => run.Sequence != RunRow.Hidden);

    private static IQueryable<RunRow> RowOf(StoreContext store, WebhookRun run) => Shown(store).Where(row => row.Id == run.Id && row.CreatedAt == run.CreatedAt);

    private static IQueryable<WebhookCursorRow> CursorOf(StoreContext store, string webhook, WebhookRun run) =>
        store.WebhookCursors.Where(row => row.RunId == run.Id && row.Webhook == webhook);
}
