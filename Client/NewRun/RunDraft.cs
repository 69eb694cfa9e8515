using System.Globalization;
using PetNMA.Client.Shell;
using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;

namespace PetNMA.Client.NewRun;

internal enum FailureChoice
{
    None,
    Mtbf,
    Scenario,
    Shop,
}

/// <summary>What the form holds. A number is null while its field is empty; the server judges the rest.</summary>
internal sealed class RunDraft(RunChoices choices)
{
    /// <summary>Setups and failures come on top of it.</summary>
    private const double SuggestedLoad = 0.7;

    private string timeUnit = "min";

    public string? Title { get; set; }

    public ObjectiveKind Objective { get; set; }

    public ObjectiveKind? TieBreaker { get => field == Objective ? null : field; set; }

    public double? Alpha { get; set; } = new RunSettings().Alpha;

    public double? Stability { get; set; } = 0;

    public Steadiness Steadiness { get; set; }

    /// <summary>Only the default policy weighs its changes, and a stability number takes the place of that.</summary>
    public bool TakesSteadiness =>
        !(Stability > 0) && (Planning.Policy == choices.Policies[0] || (Races && Planning.Rivals.Contains(choices.Policies[0].Name)));

    public double? HoursKept { get; set; } = 0;

    public bool Shadow { get; set; }

    public bool Races => Planning.Races && !Shadow;

    public bool Endless { get; set; }

    public double? OrderGap { get; set; }

    public int? Backlog { get; set; } = new ArrivalSettings(1).Backlog;

    public PolicyDraft Planning { get; } = new(choices.Policies[0]);

    public long? Seed { get; set; } = new RunSettings().Seed;

    public FailureChoice Failures { get; set; } = FailureChoice.Mtbf;

    public double? Mtbf { get; set; }

    public ScenarioChoice Scenario { get; set; } = choices.Scenarios[0];

    public int? Faults { get; set; } = 1;

    public double? G1 { get; set; } = choices.Repairs.G1;

    public double? G2 { get; set; } = choices.Repairs.G2;

    public bool HideRepairs { get; set; }

    public bool ShopHasFailureData { get; private set; }

    public ClockMode Mode { get; set; }

    public double? Speed { get; set; }

    public bool Paused { get; set; }

    public bool FollowWallClock { get; set; }

    public bool CanFollowWallClock => Mode == ClockMode.Real && Speed == 1;

    public RunSettings Settings => new()
    {
        Title = string.IsNullOrWhiteSpace(Title) ? null : Title.Trim(),
        Objective = Objective,
        TieBreakers = TieBreaker is { } next ? [next] : null,
        Alpha = Objective == ObjectiveKind.Weighted && Alpha is { } alpha ? alpha : new RunSettings().Alpha,
        Algorithm = Planning.Policy.Name,
        Active = Planning.Active,
        Parameters = Planning.Parameters,
        Seed = Seed.GetValueOrDefault(),
        Stability = Stability.GetValueOrDefault(),
        Steadiness = TakesSteadiness ? Steadiness : default,
        KeepNext = Math.Round(HoursKept.GetValueOrDefault() * Instants.SecondsIn("h") / Instants.SecondsIn(timeUnit), 3),
        Shadow = Shadow,
        Arrivals = Endless && !Shadow ? new(OrderGap.GetValueOrDefault(), Backlog.GetValueOrDefault()) : null,
    };

    public ClockSettings Clock => Shadow
        ? new(Speed: 1) { FollowWallClock = true }
        : new(Mode, Speed ?? new ClockSettings().Speed, Paused) { FollowWallClock = FollowWallClock && CanFollowWallClock };

    // Left unsaid, a shop's own data would be in force beside any other choice.
    public FailureSettings FailureModel => Shadow ? new() : ChosenFailures with
    {
        FromShop = ShopHasFailureData || Failures == FailureChoice.None ? Failures == FailureChoice.Shop : null,
        HideRepairs = HideRepairs ? true : null,
    };

    private FailureSettings ChosenFailures => Failures == FailureChoice.Scenario
        ? new() { Scenario = Scenario.Number, Faults = Faults, G1 = Scenario.G1, G2 = Scenario.G2 }
        : new() { Mtbf = Failures == FailureChoice.Mtbf ? Mtbf : null, G1 = G1, G2 = G2 };

    /// <summary>The speed, the mean times and the source of failures follow the shop, unless the user has chosen their own.</summary>
    public void FitTo(ShopSummary shop, ShopSummary? before)
    {
        Speed = Speed == before?.SuggestedSpeed ? shop.SuggestedSpeed : Speed;
        Mtbf = Mtbf == before?.SuggestedMtbf ? shop.SuggestedMtbf : Mtbf;
        OrderGap = before is null || OrderGap == SuggestedGap(before) ? SuggestedGap(shop) : OrderGap;
        Failures = Failures == UsualFailures(before) ? UsualFailures(shop) : Failures;
        (ShopHasFailureData, timeUnit) = (shop.MachinesWithFailureData > 0, shop.TimeUnit);
    }

    private static FailureChoice UsualFailures(ShopSummary? shop) => shop?.MachinesWithFailureData > 0 ? FailureChoice.Shop : FailureChoice.Mtbf;

    private static double SuggestedGap(ShopSummary shop) =>
        Math.Clamp(double.Parse((shop.OrderGapAtFullLoad / SuggestedLoad).ToString("G2", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture), 0.001, 1e9);
}
