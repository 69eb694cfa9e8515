using PetNMA.Server.Storage;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>One webhook's place in one run's journal. Turns the events after it into messages.</summary>
internal sealed class WebhookFeed
{
    private readonly JournalReader journal;
    private readonly WebhookRun run;
    private readonly string timeUnit;

    /// <summary>Begins after the cursor, or where history begins if that is later.</summary>
    public WebhookFeed(JournalReader journal, WebhookRun run, long cursor, string[]? lateJobs)
    {
        var shop = ShopValidator.Validate(journal.Run(run.Id).Origin.Shop);
        var start = journal.CheckpointUpTo(run.Id, cursor) ?? (journal.Beginning(run.Id).IsTrimmed ? journal.OldestCheckpoint(run.Id) : null);
        (this.journal, this.run, timeUnit) = (journal, run, shop.TimeUnit.Symbol);
        (Lateness, Sequence) = (new Lateness(shop, start?.Run), start?.Run.Sequence ?? 0);
        foreach (var (happening, _) in journal.EventsAfter(run.Id, Sequence).TakeWhile(stored => stored.Event.Sequence <= cursor && stored.Event.Sequence == Sequence + 1))
        {
            Lateness.Follow(happening);
            Sequence++;
        }

        if (Sequence < cursor)
        {
            throw new InvalidDataException($"Its journal has no event {Sequence + 1}.");
        }

        if (lateJobs is not null)
        {
            Lateness.Assume(lateJobs);
        }
    }

    /// <summary>The last event that has been read.</summary>
    public long Sequence { get; private set; }

    public Lateness Lateness { get; }

    /// <summary>The messages of each further event. Ends early where history has been trimmed meanwhile.</summary>
    public IEnumerable<IEnumerable<WebhookMessage>> Read()
    {
        foreach (var (happening, storedAt) in journal.EventsAfter(run.Id, Sequence).TakeWhile(stored => stored.Event.Sequence == Sequence + 1))
        {
            Sequence++;
            yield return WebhookMessage.Of(run, timeUnit, happening, storedAt, Lateness.Follow(happening));
        }
    }
}
