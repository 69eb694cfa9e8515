using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.NewRun;

/// <summary>The chosen policy and its options. What was typed for another policy is kept, but not sent.</summary>
public sealed class PolicyDraft(PolicyChoice first)
{
    private readonly Dictionary<(string Policy, string Parameter), double?> typed = [];
    private readonly List<string> rivals = ["right-shift"];

    internal PolicyChoice Policy { get; set; } = first;

    internal bool Active { get => field && Policy.TakesActive; set; }

    internal bool Races { get; set; }

    /// <summary>In the order in which they were chosen. A policy does not race itself.</summary>
    internal List<string> Rivals => rivals.FindAll(rival => rival != Policy.Name);

    internal Dictionary<string, double> Parameters =>
        Policy.Parameters.Where(parameter => this[parameter] is not null).ToDictionary(parameter => parameter.Name, parameter => this[parameter]!.Value);

    /// <summary>Null while the field is empty, which means the policy's own default.</summary>
    internal double? this[PolicyParameter parameter]
    {
        get => typed.GetValueOrDefault((Policy.Name, parameter.Name));
        set => typed[(Policy.Name, parameter.Name)] = value;
    }

    internal void SetRival(string policy, bool races)
    {
        rivals.RemoveAll(rival => rival == policy || rival == Policy.Name);
        if (races)
        {
            rivals.Add(policy);
        }
    }
}
