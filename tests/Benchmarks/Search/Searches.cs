using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Benchmarks.Search;

/// <summary>Searches as the product does, and scores the result.</summary>
internal static class Searches
{
    public static SearchOptions Within(double seconds, long seed = 1) => new() { Clock = TimeProvider.System, TimeLimit = TimeSpan.FromSeconds(seconds), Seed = seed };

    public static SearchResult Run(Problem problem, SearchOptions options, CancellationToken cancellation = default) =>
        Planner.Plan(Policies.Named(Policies.Default), problem, options, cancellation);

    /// <summary>Percent above the best. Tardiness may be zero, so there a best under 100 counts as 100.</summary>
    public static double Gap(double value, double best, ObjectiveKind kind) =>
        100 * (value - best) / Math.Max(best, kind == ObjectiveKind.Twt ? 100 : 0.001);
}
