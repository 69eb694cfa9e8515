using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using System.Text.Json;
using PetNMA.Shared.Dashboard;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>The options that belong to some policies only, made from what the policies declare.</summary>
internal sealed class PolicyFlags
{
    private readonly PolicyCatalog catalog;
    private readonly Option<bool> active;
    private readonly Option<int?> iterations;
    private readonly (string Name, Option<double?> Flag)[] parameters;

    public PolicyFlags(PolicyCatalog catalog)
    {
        this.catalog = catalog;
        active = new("--active") { Description = $"Build an active schedule in place of a non-delay one. For {catalog.NamesOf(policy => policy.TakesActive)}." };
        iterations = Flags.Number(
            "--iterations",
            "N",
            0,
            int.MaxValue,
            $"Stop each search after this many generations. Without --time-limit, the seed alone then decides the result. For {catalog.NamesOf(policy => policy.Searches)}.");
        parameters = [.. catalog.ParameterNames.Select(name => (name, ParameterFlag(name)))];
    }

    public IEnumerable<Option> All => [iterations, active, .. parameters.Select(parameter => parameter.Flag)];

    /// <summary>Refuses, all at once, what is out of range or does not apply to the algorithm.</summary>
    public (PolicyOptions Options, int? Iterations) Read(ParseResult parsed, string algorithm)
    {
        var (policy, errors) = (catalog.Find(algorithm), new InputErrors());
        var (options, generations) = Given(parsed);
        catalog.Check(policy, options, errors, active.Name, FlagName);
        if (generations is not null && !policy.Searches)
        {
            errors.Add(iterations.Name, catalog.Misplaced(policy, other => other.Searches));
        }

        errors.ThrowIfAny();
        return (options, generations);
    }

    /// <summary>As typed, whatever policy they are for.</summary>
    public (PolicyOptions Options, int? Iterations) Given(ParseResult parsed)
    {
        var given = parameters.Where(parameter => parsed.GetValue(parameter.Flag) is not null);
        var options = new PolicyOptions(parsed.GetValue(active), given.ToDictionary(parameter => parameter.Name, parameter => parsed.GetValue(parameter.Flag)!.Value));
        return (options, parsed.GetValue(iterations));
    }

    private static string FlagName(string parameter) => $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(parameter)}";

    // The range is checked later, since two policies may give one name different ranges.
    private static double? ParseNumber(ArgumentResult result, string flag)
    {
        var text = result.Tokens[0].Value;
        if (double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value))
        {
            return value;
        }

        result.AddError($"{flag}: {UserText.Quote(text)} is not a number");
        return null;
    }

    private Option<double?> ParameterFlag(string name)
    {
        var meanings = catalog.All.Select(policy => policy.Parameter(name)).OfType<PolicyParameter>().Distinct().ToList();
        return new(FlagName(name))
        {
            HelpName = meanings.TrueForAll(meaning => meaning.Whole) ? "N" : "X",
            Description = string.Join(' ', meanings.Select(meaning =>
                $"{meaning.Description.TrimEnd('.')}. For {catalog.NamesOf(policy => policy.Parameter(name) == meaning)}: {PolicyCatalog.Range(meaning)}.")),
            CustomParser = result => ParseNumber(result, FlagName(name)),
        };
    }
}
