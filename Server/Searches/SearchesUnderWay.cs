namespace PetNMA.Server.Searches;

/// <summary>Tells work that can wait when no search runs or waits for a core.</summary>
internal sealed class SearchesUnderWay
{
    private readonly Lock gate = new();
    private volatile TaskCompletionSource? allEnded;
    private int count;

    public Task Idle => allEnded?.Task ?? Task.CompletedTask;

    /// <returns>To be disposed, once, when the search has ended.</returns>
    public IDisposable Enter()
    {
        lock (gate)
        {
            allEnded = count++ == 0 ? new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously) : allEnded;
            return new Entry(this);
        }
    }

    private void Leave()
    {
        lock (gate)
        {
            if (--count == 0)
            {
                allEnded!.SetResult();
                allEnded = null;
            }
        }
    }

    private sealed class Entry(SearchesUnderWay searches) : IDisposable
    {
        public void Dispose() => searches.Leave();
    }
}
