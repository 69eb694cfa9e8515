using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.NewRun;

/// <summary>The chosen policy and its options. What was typed for another policy is kept, but not sent.</summary>
public sealed class PolicyDraft(PolicyChoice first)
{
    private readonly Dictionary<(string Policy, string Parameter), double?> typed = [];

    internal PolicyChoice Policy { get; set; } = first;

    internal bool Active { get => field && Policy.TakesActive; set; }

    internal Dictionary<string, double> Parameters =>
        Policy.Parameters.Where(parameter => this[parameter] is not null).ToDictionary(parameter => parameter.Name, parameter => this[parameter]!.Value);

    /// <summary>Null while the field is empty, which means the policy's own default.</summary>
    internal double? this[PolicyParameter parameter]
    {
        get => typed.GetValueOrDefault((Policy.Name, parameter.Name));
        set => typed[(Policy.Name, parameter.Name)] = value;
    }
}
