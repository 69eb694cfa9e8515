using PetNMA.Shared.Runs;

namespace PetNMA.Shared.Dashboard;

/// <summary>What this server offers for a new run. The first shop and the first policy are the defaults.</summary>
/// <param name="Scenarios">The paper's, in order, each with its g1 and g2.</param>
/// <param name="Repairs">The g1 and g2 of runs without a scenario.</param>
public sealed record RunChoices(
    IReadOnlyList<string> Shops,
    IReadOnlyList<PolicyChoice> Policies,
    IReadOnlyList<ScenarioChoice> Scenarios,
    FailureSettings Repairs,
    int LargestUploadBytes);

public sealed record PolicyChoice(string Name, string Description)
{
    public bool TakesActive { get; init; }

    public IReadOnlyList<PolicyParameter> Parameters { get; init; } = [];
}

/// <summary>A number that tunes a policy. Left unset, the policy's own default holds.</summary>
/// <param name="Name">In camelCase. Its flag is the same in kebab-case.</param>
/// <param name="Description">A sentence without its full stop.</param>
public sealed record PolicyParameter(string Name, double Least, double Most, bool Whole, string Description);

/// <param name="Half">Which half of the first plan its faults fall in, 1 or 2.</param>
public sealed record ScenarioChoice(int Number, int Half, double G1, double G2);
