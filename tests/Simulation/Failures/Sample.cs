namespace PetNMA.Simulation.Tests.Failures;

/// <summary>
/// Compares draws with their distribution, within four standard errors: a right sampler fails one such check for about
/// one seed in 16,000, and the seeds are fixed.
/// </summary>
internal static class Sample
{
    public const int Size = 20_000;

    private const double StandardErrors = 4;

    /// <param name="kurtosis">3 for a normal distribution. The variance of a sample's variance grows with it.</param>
    public static void HasMoments(IReadOnlyList<double> draws, double mean, double variance, double kurtosis = 3)
    {
        var average = draws.Average();
        Near(mean, average, Math.Sqrt(variance / draws.Count));
        Near(variance, draws.Sum(draw => Math.Pow(draw - average, 2)) / (draws.Count - 1), variance * Math.Sqrt((kurtosis - 1) / draws.Count));
    }

    public static void HasShare<T>(IReadOnlyList<T> draws, Func<T, bool> counts, double share) =>
        Near(share, (double)draws.Count(counts) / draws.Count, Math.Sqrt(share * (1 - share) / draws.Count));

    public static void Near(double expected, double actual, double standardError) =>
        Assert.InRange(actual, expected - (StandardErrors * standardError), expected + (StandardErrors * standardError));
}
