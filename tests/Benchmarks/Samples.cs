namespace PetNMA.Benchmarks;

internal static class Samples
{
    /// <summary>By nearest rank.</summary>
    public static double Percentile(this IEnumerable<double> samples, int percent)
    {
        var sorted = samples.Order().ToList();
        return sorted[Math.Max(0, (int)Math.Ceiling(sorted.Count * percent / 100.0) - 1)];
    }
}
