using System.Collections.Immutable;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Reproduction;

/// <summary>A method without chance that the paper compares its first schedules with.</summary>
internal sealed record Baseline(string Algorithm, bool Active = false)
{
    private static readonly string[] Rules = ["spt", "lpt", "mrwt", "edd", "cr", "atc", "mslack"];

    public static Baseline Bottleneck { get; } = new("bottleneck");

    /// <summary>In the order of the paper's columns.</summary>
    public static ImmutableArray<Baseline> All { get; } =
        [Bottleneck, .. Rules.Select(rule => new Baseline(rule)), .. Rules.Select(rule => new Baseline(rule, Active: true))];

    public string Name => Active ? $"{Algorithm} active" : Algorithm;

    public bool ReadsDueDates => Algorithm is "edd" or "cr" or "atc" or "mslack";

    public IPolicy ToPolicy() => Policies.Named(Algorithm, PolicyOptions.None with { Active = Active });
}
