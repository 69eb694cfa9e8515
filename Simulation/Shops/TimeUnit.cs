namespace PetNMA.Simulation.Shops;

internal sealed record TimeUnit(string Symbol, double Seconds)
{
    public static TimeUnit Second { get; } = new("s", 1);

    public static TimeUnit Minute { get; } = new("min", 60);

    public static TimeUnit Hour { get; } = new("h", 3600);

    public static IReadOnlyList<TimeUnit> All { get; } = [Second, Minute, Hour];
}
