using System.Collections.ObjectModel;

namespace PetNMA.Simulation.Scheduling;

/// <summary>What the user set for a policy. A parameter that is not set is null, and the policy's own default holds.</summary>
internal sealed record PolicyOptions(bool Active, IReadOnlyDictionary<string, double> Parameters)
{
    public static PolicyOptions None { get; } = new(Active: false, ReadOnlyDictionary<string, double>.Empty);

    public double? Number(string name) => Parameters.TryGetValue(name, out var value) ? value : null;

    public int? Whole(string name) => (int?)Number(name);
}
