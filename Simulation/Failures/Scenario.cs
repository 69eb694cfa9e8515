using MathNet.Numerics.Distributions;

namespace PetNMA.Simulation.Failures;

/// <summary>The paper's B(half, g1, g2): a failure in the first or second half of the plan, and its repair.</summary>
internal sealed record Scenario(int Half, double G1, double G2)
{
    /// <summary>Table C.2, scenarios 1 to 4.</summary>
    public static IReadOnlyList<Scenario> All { get; } = [new(1, 0.5, 0.02), new(2, 0.5, 0.05), new(2, 1, 0.02), new(1, 1, 0.05)];

    /// <summary>Normal around the middle of the half, with a sixth of it as deviation, and drawn again until inside.</summary>
    public SimTime DrawInstant(SimTime from, SimTime until, ref RandomStream stream)
    {
        double share;
        do
        {
            share = Normal.InvCDF(0.5, 1.0 / 6, stream.NextUniform());
        }
        while (share is < 0 or >= 1);

        return from + new SimTime((long)((Half - 1 + share) * (until - from).Ticks / 2));
    }

    /// <summary>As <see cref="DrawInstant"/>, given that the failure has not come by now.</summary>
    public SimTime DrawInstantAfter(SimTime now, SimTime from, SimTime until, ref RandomStream stream)
    {
        var half = Math.Max(1, (until - from).Ticks) / 2.0;
        var (passed, all) = (Normal.CDF(0.5, 1.0 / 6, Math.Clamp(((now - from).Ticks / half) - (Half - 1), 0, 1)), Normal.CDF(0.5, 1.0 / 6, 1));
        var share = Normal.InvCDF(0.5, 1.0 / 6, passed + ((all - passed) * stream.NextUniform()));
        return SimTime.Max(now + SimTime.Tick, from + new SimTime((long)((Half - 1 + share) * half)));
    }
}
