using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Studies;

/// <summary>What a name among a study's policies stands for.</summary>
internal sealed record Contender(PolicyDefinition Policy, Steadiness Steadiness)
{
    private static readonly Dictionary<string, Steadiness> WithSteadiness =
        Enum.GetValues<Steadiness>().ToDictionary(steadiness => $"{Policies.Default}:{steadiness.ToString().ToLowerInvariant()}");

    public static IReadOnlyList<string> Names { get; } = [.. Policies.Names, .. WithSteadiness.Keys];

    public static Contender Of(string name, StudySettings settings) => WithSteadiness.TryGetValue(name, out var own)
        ? new(Policies.Catalog.Find(Policies.Default), own)
        : new(Policies.Catalog.Find(name), settings.Steadiness);
}
