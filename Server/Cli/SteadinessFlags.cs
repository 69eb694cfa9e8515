using System.CommandLine;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>The options that say how readily a run changes its plan.</summary>
internal sealed class SteadinessFlags
{
    private readonly Option<string?> steadiness = Flags.Choice(
        "--steadiness", ["calm", "balanced", "eager"],
        $"How readily {Policies.Default} changes a machine's next job, where the run is uncertain. Default: balanced.");

    private readonly Option<double?> keepNext = Flags.Number<double>(
        "--keep-next", "T", 0, SimTime.MaxUnits,
        "Work that is planned to start within this time keeps its machine and its order at every reschedule. Default: 0.");

    public SteadinessFlags(Command command)
    {
        command.Add(steadiness);
        command.Add(keepNext);
    }

    public RunSettings ApplyTo(RunSettings settings, ParseResult parsed, Terminal terminal)
    {
        var chosen = parsed.GetValue(steadiness);
        if (chosen is not null && settings.Stability > 0)
        {
            throw InputErrors.Only(steadiness.Name, "--stability takes its place; give one of the two");
        }

        if (chosen is not null && settings.Algorithm != Policies.Default)
        {
            terminal.Say($"warning: --steadiness has no effect on {settings.Algorithm}, only on {Policies.Default}");
        }

        var level = chosen is null ? default : Enum.Parse<Steadiness>(chosen, ignoreCase: true);
        return settings with { Steadiness = level, KeepNext = parsed.GetValue(keepNext) ?? 0 };
    }
}
