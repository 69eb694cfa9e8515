namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>Ranks an operation that waits for a machine at the instant <paramref name="now"/>, in ticks.</summary>
internal delegate Rank Rule(in Candidate candidate, long now);

/// <summary>The lowest value goes first, and the earlier job wins a tie.</summary>
/// <param name="Drift">How much the value changes with each tick. It tells a queue when to compare two ranks again.</param>
/// <param name="Until">The instant at which the drift changes.</param>
internal readonly record struct Rank(double Value, double Drift = 0, double Until = double.PositiveInfinity)
{
    public static Rank Last => new(double.PositiveInfinity);

    public bool IsSteady => Drift == 0 && double.IsPositiveInfinity(Until);
}

/// <summary>The dispatching rules. See docs/policies.md.</summary>
internal static class Rules
{
    /// <summary>ATC's K: how many mean operation times of slack divide a job's urgency by e.</summary>
    private const double LookAhead = 2;

    public static Rank Spt(in Candidate candidate, long now) => new(candidate.Time);

    public static Rank Lpt(in Candidate candidate, long now) => new(-candidate.Time);

    public static Rank Mrwt(in Candidate candidate, long now) => new(-candidate.WorkAfter);

    public static Rank Edd(in Candidate candidate, long now) => new(candidate.Due);

    /// <summary>The clock takes the same from every slack, so it is left out.</summary>
    public static Rank Mslack(in Candidate candidate, long now) => new(candidate.Due - candidate.WorkLeft);

    public static Rank Cr(in Candidate candidate, long now)
    {
        var work = Math.Max(candidate.WorkLeft, 1);
        return new Rank((candidate.Due - now) / work, Drift: -1 / work);
    }

    /// <summary>Minus the logarithm of the index, which keeps its order where the index itself would round to 0.</summary>
    public static Rank Atc(in Candidate candidate, long now)
    {
        if (candidate.Weight == 0)
        {
            return Rank.Last;
        }

        var whenLate = Math.Log(Math.Max(candidate.Time, 1) / candidate.Weight);
        var (lastStart, scale) = (candidate.Due - candidate.WorkLeft, LookAhead * Math.Max(candidate.MeanTime, 1));
        return now < lastStart ? new Rank(whenLate + ((lastStart - now) / scale), Drift: -1 / scale, Until: lastStart) : new Rank(whenLate);
    }
}
