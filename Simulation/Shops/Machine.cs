using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

internal sealed record Machine(string Id, string? Station)
{
    /// <summary>What it is set up for at time 0.</summary>
    public int Family { get; init; } = Shop.NoFamily;

    /// <summary>Null if it has no times by family. Otherwise every operation that it can do has a family, or a setup of its own.</summary>
    public SetupTimes? Setups { get; init; }

    public Calendar Calendar { get; init; } = Calendar.Always;

    public MachineFailures? Failures { get; init; }

    /// <summary>An operation that names its workers is always attended; see <see cref="Shop.AttendanceOf"/>.</summary>
    public Attendance Attended { get; init; }

    /// <summary>The largest load, if operations of one family can share one.</summary>
    public double? Batch { get; init; }

    public bool IsUnlimited { get; init; }

    /// <summary>It can do several operations at once, and so has no setups and no workers.</summary>
    public bool IsShared => IsUnlimited || Batch is not null;

    /// <summary>Whether one load can be so large. Sizes have three decimals, so the margin only takes up the noise of their sum.</summary>
    public bool Takes(double size) => size <= Batch + 1e-4;
}

/// <summary>A machine's own failure data, in the shop's units. What is null comes from the run's model.</summary>
/// <param name="CountsBusyTime">It wears only while it works or is set up.</param>
/// <param name="Shape">Of the Weibull distribution of its uptimes; 1 is exponential.</param>
/// <param name="RepairDeviation">The standard deviation of the repair time itself, which is log-normal.</param>
internal sealed record MachineFailures(double? Mtbf, bool CountsBusyTime = false, double Shape = 1, double? RepairMean = null, double RepairDeviation = 0);
