namespace PetNMA.Client.Studies;

/// <summary>An axis between round numbers that holds all the values.</summary>
internal sealed record PlotScale(double Least, double Step, int Steps)
{
    private const int WantedSteps = 4;

    public IEnumerable<double> Ticks => Enumerable.Range(0, Steps + 1).Select(tick => Math.Round(Least + (tick * Step), 6) + 0.0);

    public static PlotScale Over(IReadOnlyList<double> values)
    {
        var (least, most) = values.Count == 0 ? (0, 0) : (values.Min(), values.Max());
        var wanted = most > least ? Math.Max((most - least) / WantedSteps, 0.001) : 1;
        var power = Math.Pow(10, Math.Floor(Math.Log10(wanted)));
        var step = power * (wanted / power) switch { <= 1 => 1, <= 2 => 2, <= 5 => 5, _ => 10 };
        var first = Math.Floor(least / step);
        return new PlotScale(first * step, step, Math.Max(1, (int)(Math.Ceiling(most / step) - first)));
    }

    /// <summary>From 0 to 1.</summary>
    public double ShareOf(double value) => (value - Least) / (Step * Steps);
}
