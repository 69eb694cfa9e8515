using System.Collections.Immutable;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>How an operation is to be placed in a shop with workers, tools or loads.</summary>
/// <param name="Mode">Its time is that of <see cref="Worker"/>, or else that of the quickest.</param>
internal record struct Wish(int Operation, Alternative Mode, SimTime NotBefore = default)
{
    /// <summary>Is waited for while present. By default it goes to whoever would be done first.</summary>
    public int Worker { get; init; } = Timeline.None;

    public SimTime SetupNotBefore { get; init; }

    /// <summary>From an earlier plan. They too are waited for while present, each for their own part.</summary>
    public ImmutableArray<Turn> Crew { get; init; } = [];

    /// <summary>Where the setup of <see cref="Crew"/> ends and the run begins.</summary>
    public SimTime CrewStart { get; init; }
}
