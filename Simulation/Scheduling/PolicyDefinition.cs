using PetNMA.Shared.Dashboard;

namespace PetNMA.Simulation.Scheduling;

/// <summary>What a policy declares about itself. The commands, the API and the dashboard's form are all made from this.</summary>
/// <param name="Description">A sentence without its full stop.</param>
/// <param name="Create">Is given only options that were declared, and are in range.</param>
internal sealed record PolicyDefinition(string Name, string Description, Func<PolicyOptions, IPolicy> Create)
{
    /// <summary>It can build an active schedule in place of a non-delay one.</summary>
    public bool TakesActive { get; init; }

    /// <summary>It improves a plan over generations, so that a limit on them means something.</summary>
    public bool Searches { get; init; }

    /// <summary>Its first plan is the default policy's.</summary>
    public bool OnlyRepairs { get; init; }

    public IReadOnlyList<PolicyParameter> Parameters { get; init; } = [];

    public PolicyParameter? Parameter(string name) => Parameters.FirstOrDefault(parameter => parameter.Name == name);
}
