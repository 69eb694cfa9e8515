namespace PetNMA.Server.Searches;

/// <summary>
/// Lets about one search run on each core, so that the feed never competes with a crowd of them. Counted searches take
/// turns, and are never cut. Timed ones wait for no counted one, and divide the time to their deadlines among themselves.
/// </summary>
internal sealed class SearchQueue : IDisposable
{
    public static readonly TimeSpan ShortestSearch = TimeSpan.FromMilliseconds(1);

    private readonly Lock gate = new();
    private readonly List<Turn> waiting = [];
    private readonly List<Turn> running = [];
    private readonly TimeProvider wall;
    private readonly int cores;
    private readonly long opened;
    private readonly ITimer timer;

    public SearchQueue(TimeProvider wall, int cores)
    {
        (this.wall, this.cores, opened) = (wall, cores, wall.GetTimestamp());
        timer = wall.CreateTimer(_ => Review(), null, Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
    }

    /// <param name="timeLimit">Counts from now. Null for a counted search.</param>
    /// <param name="overtaken">Ends the wait, since the search will then end at once too.</param>
    /// <returns>To be disposed when the search has ended.</returns>
    public async Task<Turn> EnterAsync(TimeSpan? timeLimit, CancellationToken overtaken)
    {
        var turn = new Turn(this, timeLimit, overtaken);
        Review(arriving: turn);
        using (overtaken.Register(() => Review()))
        {
            await turn.Begun.Task;
        }

        return turn;
    }

    public void Dispose() => timer.Dispose();

    private static TimeSpan Later(TimeSpan one, TimeSpan other) => one > other ? one : other;

    private void Review(Turn? arriving = null, Turn? leaving = null)
    {
        lock (gate)
        {
            var now = wall.GetElapsedTime(opened);
            running.RemoveAll(turn => turn == leaving);
            if (arriving is not null)
            {
                (arriving.Since, arriving.Deadline) = (now, now + arriving.TimeLimit);
                waiting.Add(arriving);
            }

            Admit(now);

            // Timers count whole milliseconds.
            var due = MakeRoom(now) - now;
            timer.Change(due is { } wait ? TimeSpan.FromMilliseconds(Math.Ceiling(wait.TotalMilliseconds)) : Timeout.InfiniteTimeSpan, Timeout.InfiniteTimeSpan);
        }
    }

    private void Admit(TimeSpan now)
    {
        foreach (var turn in waiting.OrderBy(turn => turn.Deadline ?? TimeSpan.MaxValue).ToList())
        {
            // One counted search may always run, or a stream of timed ones would stop virtual time.
            var hasRoom = turn.IsTimed ? running.Count(other => other.IsTimed) < cores : running.Count < cores || running.TrueForAll(other => other.IsTimed);
            if (hasRoom || turn.Deadline <= now || turn.Overtaken.IsCancellationRequested)
            {
                waiting.Remove(turn);
                running.Add(turn);
                var rounds = 1 + (waiting.Count(other => other.IsTimed) / cores);
                turn.TimeLimit = turn.Deadline is { } deadline ? Later(ShortestSearch, (deadline - now) / rounds) : null;
                (turn.Since, turn.Threads) = (now, Math.Max(1, cores / running.Count));
                turn.Begun.SetResult();
            }
        }
    }

    /// <summary>Cuts the timed searches that have had their share of the time that those waiting have. Gives when to look again.</summary>
    private TimeSpan? MakeRoom(TimeSpan now)
    {
        var queued = waiting.FindAll(turn => turn.IsTimed);
        if (queued.MinBy(turn => turn.Deadline) is not { Deadline: { } deadline } first)
        {
            return null;
        }

        var (next, rounds) = (deadline, 1 + Math.Ceiling((double)queued.Count / cores));
        foreach (var turn in running.Where(turn => turn.IsTimed).Take(queued.Count))
        {
            var contested = Later(turn.Since, first.Since);
            var end = contested + ((deadline - contested) / rounds);
            if (end <= now)
            {
                turn.Cut();
            }
            else if (end < next)
            {
                next = end;
            }
        }

        return next;
    }

    /// <summary>One search's place in the queue, and then on the cores.</summary>
    public sealed class Turn(SearchQueue queue, TimeSpan? timeLimit, CancellationToken overtaken) : IDisposable
    {
        private readonly CancellationTokenSource cut = new();

        /// <summary>What the search may take, from the start of its turn.</summary>
        public TimeSpan? TimeLimit { get; internal set; } = timeLimit;

        public int Threads { get; internal set; }

        /// <summary>Asks the search to end with its best plan so far, because others wait.</summary>
        public CancellationToken Over => cut.Token;

        internal TaskCompletionSource Begun { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        internal CancellationToken Overtaken => overtaken;

        internal bool IsTimed => Deadline is not null;

        internal TimeSpan? Deadline { get; set; }

        /// <summary>When it began to wait, or to run.</summary>
        internal TimeSpan Since { get; set; }

        public void Dispose() => queue.Review(leaving: this);

        // The queue's lock is held, so no callback may run here.
        internal void Cut() => _ = cut.CancelAsync();
    }
}
