using PetNMA.Shared.Runs;

namespace PetNMA.Server.Storage;

/// <summary>A run's events, in memory. Past its capacity the oldest go, so that a demo can run for weeks.</summary>
/// <param name="capacity">In events, where each operation that an event lists counts as one more.</param>
internal sealed class MemoryJournal(int capacity = 200_000)
{
    private readonly List<RunEvent> events = [];
    private long size;

    public void Append(RunEvent happening)
    {
        events.Add(happening);
        size += SizeOf(happening);
        if (size > capacity)
        {
            // A tenth at a time, so that the list is not moved for every event.
            var dropped = 0;
            for (; size > capacity * 0.9 && dropped < events.Count - 1; dropped++)
            {
                size -= SizeOf(events[dropped]);
            }

            events.RemoveRange(0, dropped);
        }
    }

    public EventPage Read(long after, int limit)
    {
        var first = events.Count == 0 ? 0 : (int)Math.Clamp(after - (events[0].Sequence - 1), 0, events.Count);
        var count = Math.Min(limit, events.Count - first);
        return new EventPage(events.GetRange(first, count), More: first + count < events.Count);
    }

    private static int SizeOf(RunEvent happening) => 1 + (happening.Operations?.Count ?? 0);
}
