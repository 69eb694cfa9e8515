namespace PetNMA.Simulation.Timing;

/// <summary>A stretch without a pause in which one worker attends an operation: its setup, its run, or the one and then the other.</summary>
internal readonly record struct Turn(int Worker, SimTime Start, SimTime End);
