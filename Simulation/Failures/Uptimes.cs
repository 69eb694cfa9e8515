using MathNet.Numerics;

namespace PetNMA.Simulation.Failures;

/// <summary>A machine's times from a repair to its next failure: Weibull, which with shape 1 is exponential.</summary>
internal sealed record Uptimes(double Mean, double Shape = 1, bool CountsBusyTime = false)
{
    private readonly double scale = Shape == 1 ? Mean : Mean / SpecialFunctions.Gamma(1 + (1 / Shape));

    public SimTime Draw(ref RandomStream stream) =>
        SimTime.Max(SimTime.Tick, SimTime.FromUnits(Math.Min(scale * Math.Pow(-Math.Log(1 - stream.NextUniform()), 1 / Shape), 100 * SimTime.MaxUnits)));

    /// <summary>How often work of this length is lost on average before it gets through. Kept finite.</summary>
    public double LostAttempts(SimTime work) => Math.Exp(Math.Min(Math.Pow(work.Units / scale, Shape), 50)) - 1;

    /// <summary>The whole uptime of a machine that has lasted to this age.</summary>
    public SimTime DrawBeyond(SimTime age, ref RandomStream stream) => SimTime.Max(
        age + SimTime.Tick,
        SimTime.FromUnits(Math.Min(scale * Math.Pow(Math.Pow(age.Units / scale, Shape) - Math.Log(stream.NextUniform()), 1 / Shape), 100 * SimTime.MaxUnits)));

    /// <summary>The longest work that gets through about once in 22,000 attempts; for an exponential, ten times the mean.</summary>
    public SimTime LongestWork => SimTime.FromUnits(Math.Min(scale * Math.Pow(10, 1 / Shape), SimTime.MaxUnits));
}
