using PetNMA.Shared.Runs;

namespace PetNMA.Server.Feed;

/// <summary>The latest events of a lap, as snapshots show them.</summary>
internal sealed class RecentEvents(IEnumerable<RunEvent> earlier)
{
    public const int Kept = 200;

    private readonly Queue<RunEvent> recent = new(earlier);
    private RunEvent[]? listed;

    /// <summary>The same list until an event is added.</summary>
    public IReadOnlyList<RunEvent> List => listed ??= [.. recent];

    /// <summary>Gives the event without what only the journal carries: a frame lists the changed operations itself.</summary>
    public RunEvent Add(RunEvent happening)
    {
        if (happening.Kind == EventKind.Created)
        {
            recent.Clear();
        }

        var light = happening is { Operations: null, Order: null } ? happening : happening with { Operations = null, Order = null };
        recent.Enqueue(light);
        listed = null;
        if (recent.Count > Kept)
        {
            recent.Dequeue();
        }

        return light;
    }
}
