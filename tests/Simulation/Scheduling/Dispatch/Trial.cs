using PetNMA.Shared.Plans;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Dispatch;

/// <summary>Plans by a named policy, with the net's check.</summary>
internal static class Trial
{
    public static SearchOptions NoLimit { get; } = new() { Clock = TimeProvider.System };

    public static Problem First(Shop shop, ObjectiveKind objective = ObjectiveKind.Makespan) => Problem.FromStart(new PetriNet(shop), new Objective(objective));

    public static Schedule Plan(string policy, Problem problem, bool active = false) =>
        Planner.Plan(Policies.Named(policy, PolicyOptions.None with { Active = active }), problem, NoLimit).Schedule;

    public static string Starts(string policy, Shop shop, bool active = false) => Sketch.Starts(shop, Plan(policy, First(shop), active));

    public static Shop Shop(params (string Route, double? Due, double Weight)[] jobs)
    {
        var plain = Sketch.Shop([.. jobs.Select(job => job.Route)]);
        return new Shop(
            plain.Name,
            plain.TimeUnit,
            plain.Machines,
            [.. plain.Jobs.Zip(jobs, (job, terms) => job with { Due = terms.Due is { } due ? Sketch.At(due) : null, Weight = terms.Weight })]);
    }
}
