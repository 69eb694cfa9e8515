using System.CommandLine;
using PetNMA.Client.Studies;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation;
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
        Description = $"The others are compared with the first. From {string.Join(", ", Contender.Names)}. Default: {string.Join(',', Defaults.Policies)}.",
    };

    private readonly Option<int?> replications = Flags.Number(
        "--replications", "N", 1, StudySetup.MostReplications, $"How many runs each policy plays, each through other failures. Default: {Defaults.Replications}.");

    private readonly Option<string?> sweep = new("--sweep")
    {
        HelpName = "SETTING=X,Y,...",
        Description = $"Compare at each of up to {Sweeps.MostValues} values of one setting: {string.Join(", ", Settings.Keys)}:STATION. As in mtbf=200,400 or machines:W1=1,2,3.",
    };

    private readonly Option<string?> steadiness = Flags.Choice(
        "--steadiness", ["calm", "balanced", "eager"], "How readily memetic changes a machine's next job, where its name gives none. Default: balanced.");

    private readonly Option<double?> variation = Flags.Number("--variation", "X", 0.0, 2.0, "How much work times vary, as in 0.3. Default: the shop's own.");

    private readonly Option<double?> load = Flags.Number(
        "--load", "X", StudyOrders.LeastLoad, StudyOrders.MostLoad,
        "Copies of the shop's jobs arrive at random, and need this share of the busiest machines' time.");

    private readonly Option<double?> every = Flags.Number(
        "--every", "T", SimTime.Tick.Units, SimTime.MaxUnits, "The mean time between two arriving orders, in place of --load.");

    private readonly Option<int?> orders =
        Flags.Number("--orders", "N", 1, StudyOrders.Most, $"How many orders arrive. Default: {new StudyArrivals().Orders}.");

    public StudyFlags(Command command)
    {
        foreach (var option in (Option[])[policies, replications, sweep, steadiness, variation, load, every, orders])
        {
            command.Add(option);
        }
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
        Steadiness = parsed.GetValue(steadiness) is { } name ? Enum.Parse<Steadiness>(name, ignoreCase: true) : Defaults.Steadiness,
        Variation = parsed.GetValue(variation),
        Arrivals = (parsed.GetValue(orders), parsed.GetValue(every), parsed.GetValue(load)) switch
        {
            (null, null, null) => null,
            var (count, gap, share) => new StudyArrivals { Orders = count ?? new StudyArrivals().Orders, Every = gap, Load = share },
        },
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
