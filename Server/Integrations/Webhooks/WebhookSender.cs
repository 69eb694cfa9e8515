using PetNMA.Server.Duties;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>Sends one webhook what the journal holds. It never touches a live run, so no receiver can hold one up.</summary>
internal sealed class WebhookSender(Webhook webhook, WebhookHealth health, WebhookCursors cursors, JournalReader journal, TimeProvider wall) : IDuty
{
    // Runs take turns, so that one in virtual time cannot starve the others.
    private const int MessagesPerTurn = 50;
    private const int EventsPerTurn = 5000;

    // Events that give no message need not be remembered at once: reading them again sends nothing.
    private const int QuietEventsPerSave = 200;
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(0.25);
    private static readonly TimeSpan RestAfterError = TimeSpan.FromMinutes(1);

    public string Name => $"Webhook {webhook.Name}";

    public async Task RunAsync(CancellationToken stopping)
    {
        using var client = new WebhookClient(webhook, health, wall);
        var places = new Dictionary<WebhookRun, Place>();
        health.Ready();
        try
        {
            while (true)
            {
                var wait = LookInterval;
                try
                {
                    var heads = cursors.Heads(webhook.Name);
                    places = heads.Keys.Where(run => webhook.Runs.Count == 0 || webhook.Runs.Contains(run.Id)).ToDictionary(run => run, run => places.GetValueOrDefault(run) ?? new Place(run));
                    foreach (var (run, place) in places)
                    {
                        var (head, cursor) = heads[run];
                        if (Math.Max(cursor, place.News?.Sequence ?? 0) < head && place.RestsUntil <= wall.GetUtcNow()
                            && await TakeTurnAsync(place, head, client, stopping))
                        {
                            wait = TimeSpan.Zero;
                        }
                    }
                }
                catch (Exception failure) when (journal.IsOutage(failure))
                {
                    // The store says so itself.
                }
                catch (Exception failure) when (failure is not OperationCanceledException)
                {
                    health.Note("The list of runs cannot be read. It is tried again in a minute.", failure);
                    wait = RestAfterError;
                }

                await Task.Delay(wait, wall, stopping);
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            health.Stopped();
        }
    }

    /// <summary>True if the run has more to send.</summary>
    private async Task<bool> TakeTurnAsync(Place place, long head, WebhookClient client, CancellationToken stopping)
    {
        try
        {
            return await SendAsync(place, head, client, stopping);
        }
        catch (RefusalException refusal) when (refusal.Reason == Refusal.NotFound)
        {
            // It has just been deleted.
        }
        catch (Exception failure) when (failure is not OperationCanceledException && !journal.IsOutage(failure))
        {
            stopping.ThrowIfCancellationRequested();
            health.Note($"The journal of run {UserText.Quote(place.Run.Id)} cannot be read. The other runs are sent.", failure);
            (place.News, place.RestsUntil) = (null, wall.GetUtcNow() + RestAfterError);
        }

        return false;
    }

    private async Task<bool> SendAsync(Place place, long head, WebhookClient client, CancellationToken stopping)
    {
        var news = place.News ??= Open(place);
        var (from, sent) = (news.Sequence, 0);
        foreach (var messages in news.Read())
        {
            var before = sent;
            foreach (var message in messages.Where(message => webhook.Types.Count == 0 || webhook.Types.Contains(message.Type)))
            {
                if (!await DeliverAsync(place.Run, message, client, stopping))
                {
                    return false;
                }

                sent++;
            }

            if (sent > before || news.Sequence - place.Saved >= QuietEventsPerSave)
            {
                await SaveAsync(place, news);
            }

            if (sent >= MessagesPerTurn || news.Sequence - from >= EventsPerTurn)
            {
                return true;
            }
        }

        // With the head further on, the next event must have been trimmed away.
        if (news.Sequence == from && from < head)
        {
            place.News = journal.Beginning(place.Run.Id).Sequence > from
                ? Open(place, from, [.. news.Lateness.Late])
                : throw new InvalidDataException($"Its journal has no event {from + 1}.");
        }

        return false;
    }

    private WebhookFeed Open(Place place)
    {
        (place.Saved, var lateJobs) = cursors.Read(webhook.Name, place.Run);
        return Open(place, place.Saved, lateJobs);
    }

    private WebhookFeed Open(Place place, long cursor, string[]? lateJobs)
    {
        var news = new WebhookFeed(journal, place.Run, cursor, lateJobs);
        if (news.Sequence > cursor)
        {
            health.Note(FormattableString.Invariant($"Retention removed events {cursor + 1} to {news.Sequence} of run {UserText.Quote(place.Run.Id)} before they could be sent."));
        }

        return news;
    }

    /// <summary>False if the run was deleted while the message waited.</summary>
    private async Task<bool> DeliverAsync(WebhookRun run, WebhookMessage message, WebhookClient client, CancellationToken stopping)
    {
        switch (await client.DeliverAsync(message, () => cursors.MayExist(run), stopping))
        {
            case WebhookClient.Result.Delivered:
                health.Delivered();
                return true;
            case WebhookClient.Result.Gone:
                health.Gone();
                await Task.Delay(Timeout.Infinite, stopping);
                return false;
            default:
                health.Note($"Run {UserText.Quote(run.Id)} was deleted before all its messages were taken.");
                health.Ready();
                return false;
        }
    }

    private async Task SaveAsync(Place place, WebhookFeed news)
    {
        try
        {
            await cursors.SaveAsync(webhook.Name, place.Run, news.Sequence, news.Lateness.Late);
            place.Saved = news.Sequence;
        }
        catch (RefusalException)
        {
            // The store takes no writes. The place is kept in memory, so nothing is sent twice unless the server stops too.
        }
    }

    private sealed class Place(WebhookRun run)
    {
        public WebhookRun Run => run;

        public WebhookFeed? News { get; set; }

        public long Saved { get; set; }

        public DateTimeOffset RestsUntil { get; set; }
    }
}
