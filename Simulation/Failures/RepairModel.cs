using MathNet.Numerics.Distributions;

namespace PetNMA.Simulation.Failures;

/// <summary>Log-normal repair times: the logarithm has mean ln(median) and the given variance.</summary>
internal sealed record RepairModel(double Median, double LogVariance)
{
    public SimTime Draw(ref RandomStream stream)
    {
        var logRatio = Math.Sqrt(LogVariance) * Normal.InvCDF(0, 1, stream.NextUniform());
        return SimTime.FromUnits(Math.Min(Median * Math.Exp(logRatio), SimTime.MaxUnits));
    }
}
