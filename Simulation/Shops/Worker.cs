using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;

namespace PetNMA.Simulation.Shops;

/// <param name="Machines">Those that they can run, in order. An operation may name them for others.</param>
/// <param name="Calendar">When they are present. An absence is a stop.</param>
internal sealed record Worker(string Id, ImmutableArray<int> Machines, Calendar Calendar);

internal sealed record Tool(string Id, int Count);

/// <summary>For how much of an operation a worker must be there.</summary>
internal enum Attendance
{
    Never,
    Setup,
    Always,
}
