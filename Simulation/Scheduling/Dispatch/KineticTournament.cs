namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>
/// Waiting operations whose ranks move with the clock. Each match keeps its winner and the instant at which the loser
/// could overtake, and is played again only then, or when a player changes.
/// </summary>
internal sealed class KineticTournament(Rule rule)
{
    private const int Nobody = -1;
    private const double Stale = double.NegativeInfinity;

    private readonly Stack<int> freeSeats = [];
    private Candidate[] seats = [];

    // A binary tree with its root at 1 and seat s at seats.Length + s.
    private int[] winner = [];
    private double[] replayAt = [];
    private long now;

    public void Add(in Candidate candidate)
    {
        if (freeSeats.Count == 0)
        {
            Grow();
        }

        var seat = freeSeats.Pop();
        seats[seat] = candidate;
        Set(seat, seat);
    }

    /// <summary>The rule's choice, or null if nothing waits. The instant never runs backwards.</summary>
    /// <param name="placed">By operation number. Those that have found a machine meanwhile are dropped.</param>
    public (double Rank, int Operation)? First(long instant, bool[] placed)
    {
        now = instant;
        while (freeSeats.Count < seats.Length)
        {
            Play(1);
            var seat = winner[1];
            if (!placed[seats[seat].Operation])
            {
                return (rule(seats[seat], now).Value, seats[seat].Operation);
            }

            Set(seat, Nobody);
            freeSeats.Push(seat);
        }

        return null;
    }

    private void Set(int seat, int player)
    {
        var node = seats.Length + seat;
        winner[node] = player;
        for (node /= 2; node > 0 && replayAt[node] != Stale; node /= 2)
        {
            replayAt[node] = Stale;
        }
    }

    private void Play(int node)
    {
        if (replayAt[node] > now)
        {
            return;
        }

        var (left, right) = (2 * node, (2 * node) + 1);
        Play(left);
        Play(right);
        var (a, b) = (winner[left], winner[right]);
        (winner[node], var holdsUntil) = a == Nobody || b == Nobody ? (Math.Max(a, b), double.PositiveInfinity) : Match(a, b);
        replayAt[node] = Math.Min(holdsUntil, Math.Min(replayAt[left], replayAt[right]));
    }

    private (int Winner, double HoldsUntil) Match(int a, int b)
    {
        var (ahead, behind) = (rule(seats[a], now), rule(seats[b], now));
        if (behind.Value < ahead.Value || (behind.Value == ahead.Value && seats[b].Operation < seats[a].Operation))
        {
            (a, ahead, behind) = (b, behind, ahead);
        }

        var closing = ahead.Drift - behind.Drift;
        var levelAt = closing > 0 && double.IsFinite(behind.Value) ? now + Math.Floor((behind.Value - ahead.Value) / closing) : double.PositiveInfinity;
        return (a, Math.Max(now + 1, Math.Min(levelAt, Math.Min(ahead.Until, behind.Until))));
    }

    private void Grow()
    {
        var (taken, size) = (seats.Length, Math.Max(2, 2 * seats.Length));
        Array.Resize(ref seats, size);
        (winner, replayAt) = (new int[2 * size], new double[2 * size]);
        Array.Fill(replayAt, Stale, 0, size);
        Array.Fill(replayAt, double.PositiveInfinity, size, size);
        for (var seat = size - 1; seat >= 0; seat--)
        {
            winner[size + seat] = seat < taken ? seat : Nobody;
            if (seat >= taken)
            {
                freeSeats.Push(seat);
            }
        }
    }
}
