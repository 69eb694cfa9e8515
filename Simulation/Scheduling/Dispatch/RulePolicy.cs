using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Dispatch;

/// <summary>Plans in one pass by a dispatching rule. It does not search, so limits and seeds mean nothing to it.</summary>
internal sealed class RulePolicy(Rule rule, bool active) : IPolicy
{
    public static PolicyDefinition Define(string name, string description, Rule rule) =>
        new(name, description, options => new RulePolicy(rule, options.Active)) { TakesActive = true };

    public static Schedule Dispatch(Problem problem, Rule rule, bool active) =>
        problem.HasResources ? new RuleOnFloor(problem, rule, active).Build()
        : active ? new ActiveDispatching(problem, rule).Build()
        : new NonDelayDispatching(problem, rule).Build();

    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) => new(Dispatch(problem, rule, active));
}
