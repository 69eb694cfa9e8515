using System.CommandLine;
using PetNMA.Client.Studies;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Cli.Studies;

/// <summary>The options that only a study has.</summary>
internal sealed class StudyFlags
{
    private static readonly StudySettings Defaults = new();
    private static readonly Dictionary<string, SweepSetting> Settings = Enum.GetValues<SweepSetting>().ToDictionary(Sweeps.NameOf, StringComparer.OrdinalIgnoreCase);

    private readonly Option<string?> policies = new("--policies")
    {
        HelpName = "A,B,...",
        Description = $"The others are compared with the first. From {string.Join(", ", Policies.Names)}. Default: {string.Join(',', Defaults.Policies)}.",
    };

    private readonly Option<int?> replications = Flags.Number(
        "--replications", "N", 1, StudySetup.MostReplications, $"How many runs each policy plays, each through other failures. Default: {Defaults.Replications}.");

    private readonly Option<string?> sweep = new("--sweep")
    {
        HelpName = "SETTING=X,Y,...",
        Description = $"Compare at each of up to {Sweeps.MostValues} values of one setting: {string.Join(", ", Settings.Keys)}:STATION. As in mtbf=200,400 or machines:W1=1,2,3.",
    };

    public StudyFlags(Command command)
    {
        command.Add(policies);
        command.Add(replications);
        command.Add(sweep);
    }

    /// <param name="algorithm">Stands for a list of one policy.</param>
    public StudySettings Read(ParseResult parsed, string? algorithm) => new()
    {
        Policies = (parsed.GetValue(policies), algorithm) switch
        {
            ({ } list, null) => list.ToLowerInvariant().Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries),
            (null, { } only) => [only],
            (null, null) => Defaults.Policies,
            _ => throw InputErrors.Only("--algorithm", "does not go with --policies; name it there"),
        },
        Replications = parsed.GetValue(replications) ?? Defaults.Replications,
        Sweep = parsed.GetValue(sweep) is { } text ? ReadSweep(text) : null,
    };

    private static Sweep ReadSweep(string text)
    {
        // The last sign and the first colon, since a station's name may itself hold either.
        var sign = text.LastIndexOf('=');
        var names = sign > 0 ? text[..sign].Split(':', 2, StringSplitOptions.TrimEntries) : throw InputErrors.Only("--sweep", "write SETTING=X,Y,..., as in mtbf=200,400,800");
        return !Settings.TryGetValue(names[0], out var setting) ? throw InputErrors.Only("--sweep", UserText.Unknown("setting", names[0], Settings.Keys))
            : setting == SweepSetting.Machines && names.Length == 1 ? throw InputErrors.Only("--sweep", "name the station, as in machines:W1=1,2,3")
            : new Sweep(setting, SweepValues.Read("--sweep", text[(sign + 1)..]), names.ElementAtOrDefault(1));
    }
}
