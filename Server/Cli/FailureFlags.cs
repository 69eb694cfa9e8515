using System.CommandLine;
using System.Globalization;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Engine;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Server.Cli;

/// <summary>The options that say how machines fail in a simulated run.</summary>
internal sealed class FailureFlags
{
    private readonly Option<int?> scenario = Flags.Number("--scenario", "1..4", 1, Scenario.All.Count, "Draw faults as in this scenario of the PetNMA paper.");
    private readonly Option<int?> faults = Flags.Number("--faults", "N", 0, FailureModel.MaxScenarioFaults, "How many faults the scenario draws. Default: 1.");
    private readonly Option<double?> mtbf = Flags.Number(
        "--mtbf", "T", SimTime.Tick.Units, SimTime.MaxUnits, "Each machine's mean time between failures, in the shop's time unit.");

    private readonly Option<double?> g1 = Flags.Number(
        "--g1", "X", 0.001, 1000.0, Invariant($"The median repair time, in mean operation times. Default: the scenario's, or {FailureModel.DefaultG1}."));

    private readonly Option<double?> g2 = Flags.Number(
        "--g2", "X", 0.0, 10.0, Invariant($"The variance of the logarithm of repair times. Default: the scenario's, or {FailureModel.DefaultG2}."));

    private readonly Option<bool> hideRepairs = new("--hide-repairs") { Description = "Plan by an estimate of each drawn repair, not by its real length." };

    private readonly Option<string[]> fault = new("--fault")
    {
        Description = "Break this machine at this time for this long, as in Mill@15:30. Repeatable.",
        HelpName = "MACHINE@AT:REPAIR",
    };

    public FailureFlags(Command command)
    {
        foreach (var option in new Option[] { scenario, faults, mtbf, g1, g2, hideRepairs, fault })
        {
            command.Add(option);
        }

        // The parser is content once any --fault has a value.
        fault.Validators.Add(result =>
        {
            if (result.IdentifierTokenCount > result.Tokens.Count)
            {
                result.AddError("--fault: MACHINE@AT:REPAIR is missing");
            }
        });
    }

    public FailureSettings ReadSettings(ParseResult parsed) => new()
    {
        Scenario = parsed.GetValue(scenario),
        HideRepairs = parsed.GetValue(hideRepairs) ? true : null,
        Faults = parsed.GetValue(faults),
        Mtbf = parsed.GetValue(mtbf),
        G1 = parsed.GetValue(g1),
        G2 = parsed.GetValue(g2),
    };

    public List<Failure> ReadScript(ParseResult parsed, Shop shop)
    {
        var errors = new InputErrors();
        var script = (parsed.GetValue(fault) ?? []).Select(text => ReadFault(text, shop, errors)).ToList();
        errors.ThrowIfAny();
        return script;
    }

    private static Failure ReadFault(string text, Shop shop, InputErrors errors)
    {
        var place = $"--fault {UserText.Quote(text)}";

        // From the right, since a machine's id may itself hold @ and colons.
        var sign = text.LastIndexOf('@');
        if (sign < 0 || text[(sign + 1)..].Split(':') is not [var at, var repair])
        {
            errors.Add(place, $"write MACHINE@AT:REPAIR, as in {UserText.Quote($"{shop.Machines[0].Id}@15:30")}");
            return default;
        }

        return new Breakdown(text[..sign], Number("AT", at), Number("REPAIR", repair)).In(shop, place, errors);

        double Number(string part, string number)
        {
            if (!double.TryParse(number, NumberStyles.Float, CultureInfo.InvariantCulture, out var units))
            {
                errors.Add($"{place}, {part}", $"{UserText.Quote(number)} is not a number");
            }

            return units;
        }
    }
}
