using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

/// <summary>What holds for a whole shop, beyond its machines and jobs.</summary>
internal sealed record ShopRules
{
    public static ShopRules Plain { get; } = new();

    /// <summary>The names of the setup families, which go by their position.</summary>
    public ImmutableArray<string> Families { get; init; } = [];

    public TransportTimes? Transport { get; init; }

    public ImmutableArray<Worker> Workers { get; init; } = [];

    public ImmutableArray<Tool> Tools { get; init; } = [];

    /// <summary>Null if the shop's times are only numbers.</summary>
    public Epoch? Epoch { get; init; }

    /// <summary>Interrupted work goes on, on its own machine after the repair, instead of starting again.</summary>
    public bool Resumes { get; init; }

    /// <summary>The standard deviation of real processing times, as a share of the planned ones.</summary>
    public double Variation { get; init; }
}
