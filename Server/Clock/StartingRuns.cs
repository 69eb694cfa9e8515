using PetNMA.Shared;

namespace PetNMA.Server.Clock;

/// <summary>Bounds the runs that wait for their first plan: each has a thread, and none is listed yet.</summary>
internal sealed class StartingRuns
{
    private const int Most = 200;

    private int count;

    /// <param name="room">How many more runs the server may hold.</param>
    public IDisposable Enter(int room)
    {
        var place = new Place(this);
        if (Interlocked.Increment(ref count) > Math.Min(Most, room))
        {
            place.Dispose();
            throw new RefusalException(Refusal.Busy, $"{Math.Min(Most, room)} runs are being started, which is all that there is room for; try again in a moment.");
        }

        return place;
    }

    private sealed class Place(StartingRuns runs) : IDisposable
    {
        public void Dispose() => Interlocked.Decrement(ref runs.count);
    }
}
