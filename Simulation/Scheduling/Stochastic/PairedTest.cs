namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>Compares two ways to go on, future by future.</summary>
internal static class PairedTest
{
    private const int FuturesBetweenLooks = 8;

    // A challenger is given up early once it is this many standard errors short of paying its price.
    private const double Hopeless = 0.8;

    /// <summary>The challenger's cost in each future, if its mean gain exceeds the price by so many standard errors. Otherwise null.</summary>
    public static double[]? CostsIfBetter(double[] incumbent, Func<int, double> challenger, double price, double standardErrors)
    {
        var (costs, sum, squares) = (new double[incumbent.Length], 0.0, 0.0);
        for (var played = 1; ; played++)
        {
            var gain = incumbent[played - 1] - (costs[played - 1] = challenger(played - 1));
            (sum, squares) = (sum + gain, squares + (gain * gain));
            var (mean, isLast) = (sum / played, played == costs.Length);
            var error = Math.Sqrt(Math.Max(0, (squares / played) - (mean * mean)) / Math.Max(1, played - 1));
            if (isLast || (played % FuturesBetweenLooks == 0 && mean + (Hopeless * error) <= price))
            {
                return isLast && mean - (standardErrors * error) > price ? costs : null;
            }
        }
    }
}
