namespace PetNMA.Simulation.Shops;

/// <summary>How long a job takes from one site to another. A site is a station, or a machine that has none.</summary>
internal sealed class TransportTimes
{
    private readonly int[] siteOf;
    private readonly SimTime[] times;
    private readonly int sites;

    /// <param name="siteOfMachine">Sites are numbered from 0 without gaps.</param>
    /// <param name="between">Asked for each pair of different sites.</param>
    public TransportTimes(int[] siteOfMachine, Func<int, int, SimTime> between)
    {
        siteOf = siteOfMachine;
        sites = siteOf.Max() + 1;
        times = new SimTime[sites * sites];
        for (var pair = 0; pair < times.Length; pair++)
        {
            var (from, to) = Math.DivRem(pair, sites);
            times[pair] = from == to ? SimTime.Zero : between(from, to);
        }
    }

    /// <summary>Zero within one site.</summary>
    public SimTime Between(int fromMachine, int toMachine) => times[(siteOf[fromMachine] * sites) + siteOf[toMachine]];
}
