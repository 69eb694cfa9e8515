namespace PetNMA.Simulation.Calendars;

/// <summary>From its start up to, and not including, its end.</summary>
internal readonly record struct Interval(SimTime Start, SimTime End);
