using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Simulation.Forecasts;

/// <summary>All the draws of one future, before it is played.</summary>
internal sealed record Future(SavedRun Start, WorkTimes WorkTimes);
