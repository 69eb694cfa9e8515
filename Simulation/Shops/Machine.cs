using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

internal sealed record Machine(string Id, string? Station)
{
    /// <summary>What it is set up for at time 0.</summary>
    public int Family { get; init; } = Shop.NoFamily;

    /// <summary>Null if it never needs a setup. Otherwise every operation that it can do has a family.</summary>
    public SetupTimes? Setups { get; init; }

    public Calendar Calendar { get; init; } = Calendar.Always;

    public MachineFailures? Failures { get; init; }
}

/// <summary>A machine's own failure data, in the shop's units. What is null comes from the run's model.</summary>
/// <param name="CountsBusyTime">It wears only while it works or is set up.</param>
/// <param name="Shape">Of the Weibull distribution of its uptimes; 1 is exponential.</param>
/// <param name="RepairDeviation">The standard deviation of the repair time itself, which is log-normal.</param>
internal sealed record MachineFailures(double? Mtbf, bool CountsBusyTime = false, double Shape = 1, double? RepairMean = null, double RepairDeviation = 0);
