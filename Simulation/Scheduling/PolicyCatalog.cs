using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Finds policies by name, and holds their options to what they declare.</summary>
internal sealed class PolicyCatalog(IReadOnlyList<PolicyDefinition> all)
{
    public IReadOnlyList<PolicyDefinition> All => all;

    public IReadOnlyList<string> Names { get; } = [.. all.Select(policy => policy.Name)];

    public IReadOnlyList<string> ParameterNames { get; } = [.. all.SelectMany(policy => policy.Parameters).Select(parameter => parameter.Name).Distinct()];

    public PolicyDefinition Find(string name) => all.FirstOrDefault(policy => policy.Name == name)
        ?? throw InputErrors.Only("algorithm", $"{UserText.Quote(name)} is unknown; choose from {string.Join(", ", Names)}");

    public IPolicy Create(string name, PolicyOptions options)
    {
        var (policy, errors) = (Find(name), new InputErrors());
        Check(policy, options, errors, "active", parameter => $"parameters.{UserText.Excerpt(parameter)}");
        errors.ThrowIfAny();
        return policy.Create(options);
    }

    /// <param name="activePlace">How the user spelt that option.</param>
    /// <param name="placeOf">How the user spelt a parameter.</param>
    public void Check(PolicyDefinition policy, PolicyOptions options, InputErrors errors, string activePlace, Func<string, string> placeOf)
    {
        if (options.Active && !policy.TakesActive)
        {
            errors.Add(activePlace, Misplaced(policy, other => other.TakesActive));
        }

        foreach (var (name, value) in options.Parameters)
        {
            var cause = policy.Parameter(name) is { } parameter ? OutOfRange(policy, parameter, value)
                : ParameterNames.Contains(name) ? Misplaced(policy, other => other.Parameter(name) is not null)
                : UserText.Unknown($"{policy.Name} parameter", name, policy.Parameters.Select(known => known.Name));
            if (cause is not null)
            {
                errors.Add(placeOf(name), cause);
            }
        }
    }

    public string NamesOf(Func<PolicyDefinition, bool> takes) => string.Join(", ", all.Where(takes).Select(policy => policy.Name));

    /// <summary>Says that an option is not the chosen policy's, and whose it is.</summary>
    public string Misplaced(PolicyDefinition chosen, Func<PolicyDefinition, bool> takes) =>
        $"does not apply to the algorithm {chosen.Name}" + (all.Any(takes) ? $"; it belongs to {NamesOf(takes)}" : "");

    public static string Range(PolicyParameter parameter) =>
        Invariant($"a {(parameter.Whole ? "whole number" : "number")} from {parameter.Least} to {parameter.Most}");

    private static string? OutOfRange(PolicyDefinition policy, PolicyParameter parameter, double value) =>
        value >= parameter.Least && value <= parameter.Most && (!parameter.Whole || double.IsInteger(value))
            ? null
            : Invariant($"{value} is not {Range(parameter)}, as the algorithm {policy.Name} needs");
}
