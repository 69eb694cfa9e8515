namespace PetNMA.Simulation.Shops;

internal sealed record Machine(string Id, string? Station);
