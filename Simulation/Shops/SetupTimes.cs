namespace PetNMA.Simulation.Shops;

/// <summary>How long a machine takes to change from one family to another. Machines with the same times may share one.</summary>
internal sealed class SetupTimes
{
    private readonly SimTime[] times;
    private readonly int families;
    private readonly Func<int, int, SimTime> between;

    /// <param name="between">Asked for each pair of different families, and from <see cref="Shop.NoFamily"/> to each.</param>
    public SetupTimes(int families, Func<int, int, SimTime> between)
    {
        (this.families, this.between) = (families, between);
        times = new SimTime[(families + 1) * families];
        for (var from = Shop.NoFamily; from < families; from++)
        {
            for (var to = 0; to < families; to++)
            {
                times[((from + 1) * families) + to] = from == to ? SimTime.Zero : between(from, to);
            }
        }
    }

    public int Families => families;

    /// <summary>The same rules for more families.</summary>
    public SetupTimes For(int more) => new(more, between);

    /// <summary>Zero within one family.</summary>
    public SimTime Between(int from, int to) => times[((from + 1) * families) + to];
}
