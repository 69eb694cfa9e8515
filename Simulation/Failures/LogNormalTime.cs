using MathNet.Numerics.Distributions;

namespace PetNMA.Simulation.Failures;

/// <summary>A length of time whose logarithm is normal, with mean ln(median) and the given variance.</summary>
internal sealed record LogNormalTime(double Median, double LogVariance)
{
    public SimTime Mean => Bounded(Median * Math.Exp(LogVariance / 2));

    /// <summary>From the mean and the standard deviation of the time itself.</summary>
    public static LogNormalTime WithMean(double mean, double deviation)
    {
        var logVariance = mean > 0 ? Math.Log(1 + (deviation * deviation / (mean * mean))) : 0;
        return new LogNormalTime(mean * Math.Exp(-logVariance / 2), logVariance);
    }

    public double Quantile(double share) => Median * Math.Exp(Math.Sqrt(LogVariance) * Normal.InvCDF(0, 1, share));

    public SimTime Draw(ref RandomStream stream) => Bounded(Quantile(stream.NextUniform()));

    /// <summary>Given that it lasts longer than it has so far.</summary>
    public SimTime DrawBeyond(SimTime elapsed, ref RandomStream stream)
    {
        var deviation = Math.Sqrt(LogVariance);
        var tail = deviation > 0 && Median > 0 ? Normal.CDF(0, 1, Math.Log(Median / elapsed.Units) / deviation) * stream.NextUniform() : 0;
        return SimTime.Max(elapsed + SimTime.Tick, Bounded(tail > 0 ? Median * Math.Exp(-deviation * Normal.InvCDF(0, 1, tail)) : Median));
    }

    private static SimTime Bounded(double units) => SimTime.FromUnits(Math.Min(units, SimTime.MaxUnits));
}
