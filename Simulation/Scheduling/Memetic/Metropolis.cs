using System.Runtime.CompilerServices;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>The rule of simulated annealing, without Math.Exp and Math.Log, whose last bits differ between platforms.</summary>
internal static class Metropolis
{
    private static readonly double[] Exponential = ExpectedOrderStatistics(1024);

    /// <summary>How much worse the next move may be. It is drawn before the move, so that a trial can end early.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Tolerance(double temperature, ref RandomStream random) => temperature * Exponential[random.Next(Exponential.Length)];

    /// <summary>A small shop has steep ridges between its plans and many quotas to cross them in, so some of those start much hotter.</summary>
    public static double Heat(double size, double luck) => 1 + (luck * luck * Math.Min(40, 8e6 / (size * size * size)));

    private static double[] ExpectedOrderStatistics(int count)
    {
        var (values, sum) = (new double[count], 0.0);
        for (var index = 0; index < count; index++)
        {
            values[index] = sum += 1.0 / (count - index);
        }

        return values;
    }
}
