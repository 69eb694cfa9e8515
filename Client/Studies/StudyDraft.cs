using PetNMA.Client.NewRun;
using PetNMA.Client.Shell;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Shared.Studies;

namespace PetNMA.Client.Studies;

/// <summary>What the form holds beside the settings that a run has too. The server judges it.</summary>
internal sealed class StudyDraft(RunChoices choices)
{
    private static readonly StudySettings Defaults = new();

    private static readonly (FailureChoice Choice, string Text)[] AllFailureChoices =
        [(FailureChoice.Shop, "By own data"), (FailureChoice.Mtbf, "At random"), (FailureChoice.Scenario, "As in the paper"), (FailureChoice.None, "Never")];

    private ShopSummary? shop;

    public RunDraft Run { get; } = new(choices);

    public string Baseline { get; set; } = Defaults.Policies[0];

    public HashSet<string> Rivals { get; } = [.. Defaults.Policies.Skip(1)];

    /// <summary>The default algorithm also competes at another steadiness.</summary>
    public IReadOnlyList<(string Name, string Description)> Contenders { get; } =
    [
        .. choices.Policies.SelectMany(IEnumerable<(string, string)> (policy) =>
            policy.Name != new RunSettings().Algorithm ? [(policy.Name, policy.Description)] :
        [
            (policy.Name, policy.Description),
            ($"{policy.Name}:calm", "Changes a machine's next job only for a large gain."),
            ($"{policy.Name}:eager", "Changes a machine's next job for any gain."),
        ]),
    ];

    public bool HasArrivals { get => field || Swept == SweepSetting.Load; set; }

    public int? Orders { get; set; } = new StudyArrivals().Orders;

    public double? Load { get; set; } = 0.85;

    public double? Variation { get; set; } = 0.3;

    public bool SetsVariation { get; set; }

    public int? Replications { get; set; } = Defaults.Replications;

    public SweepSetting? Swept { get; private set; }

    public string Values { get; set; } = "";

    public string? Station { get; set; }

    public IReadOnlyList<string> Stations => shop?.Stations ?? [];

    /// <summary>Only those that the shop has data for, and that the sweep would neither overrule nor leave without effect.</summary>
    public IReadOnlyList<(FailureChoice Choice, string Text)> FailureChoices => [.. AllFailureChoices.Where(each => (Swept, each.Choice) switch
    {
        (SweepSetting.Mtbf, var choice) => choice == FailureChoice.Mtbf,
        (SweepSetting.Faults, var choice) => choice == FailureChoice.Scenario,
        (SweepSetting.G1, FailureChoice.None) => false,
        (_, var choice) => choice != FailureChoice.Shop || Run.ShopHasFailureData,
    })];

    public StudySettings Settings => new()
    {
        Policies = [Baseline, .. Contenders.Select(policy => policy.Name).Where(name => name != Baseline && Rivals.Contains(name))],
        Replications = Replications.GetValueOrDefault(),
        Objective = Run.Settings.Objective,
        TieBreakers = Run.Settings.TieBreakers,
        Alpha = Run.Settings.Alpha,
        Stability = Run.Settings.Stability,
        Seed = Run.Settings.Seed,
        Failures = Run.FailureModel,
        Variation = SetsVariation && Swept != SweepSetting.Variation ? Variation : null,
        Arrivals = HasArrivals ? new StudyArrivals { Orders = Orders.GetValueOrDefault(), Load = Load.GetValueOrDefault() } : null,
        Sweep = Swept is { } setting ? new Sweep(setting, SweepValues.Read("Values", Values), setting == SweepSetting.Machines ? Station : null) : null,
    };

    public void FitTo(ShopSummary picked)
    {
        Run.FitTo(picked, shop);
        (shop, Station) = (picked, picked.Stations is [var first, ..] ? first : null);
        KeepFailuresPossible();
    }

    /// <summary>Suggests values, and makes the choice that the setting needs in order to mean something.</summary>
    public void Sweep(SweepSetting? setting)
    {
        var mtbf = Run.Mtbf.GetValueOrDefault();
        double[] values = setting switch
        {
            SweepSetting.Mtbf => [mtbf / 2, mtbf, 2 * mtbf],
            SweepSetting.G1 => [0.5, 1, 2],
            SweepSetting.Stability => [0, 1, 5],
            SweepSetting.Alpha => [0, 0.5, 1],
            SweepSetting.Variation => [0, 0.1, 0.3],
            SweepSetting.Iterations => [0, 5, 20],
            SweepSetting.Load => [0.7, 0.85, 1],
            _ => [1, 2, 3],
        };
        (Swept, Values) = (setting, string.Join(", ", values.Select(Numbers.Exact)));
        KeepFailuresPossible();
        Run.Objective = setting == SweepSetting.Alpha ? Shared.Plans.ObjectiveKind.Weighted : Run.Objective;
    }

    private void KeepFailuresPossible() => Run.Failures = FailureChoices.Any(each => each.Choice == Run.Failures) ? Run.Failures : FailureChoices[0].Choice;
}
