using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Storage;

public sealed class MemoryJournalTests
{
    [Fact]
    public void Past_its_capacity_the_oldest_events_go_and_the_rest_keep_their_numbers()
    {
        var journal = new MemoryJournal(capacity: 100);
        for (var sequence = 1; sequence <= 1000; sequence++)
        {
            journal.Append(new RunEvent { Kind = EventKind.Started, Sequence = sequence });
        }

        Assert.InRange(journal.Read(after: 0, limit: 1000).Events.Count, 90, 100);
        Assert.Equal([996, 997], journal.Read(after: 995, limit: 2).Events.Select(happening => happening.Sequence));
        Assert.Empty(journal.Read(after: long.MaxValue, limit: 2).Events);
    }
}
