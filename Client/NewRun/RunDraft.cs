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
}

/// <summary>What the form holds. A number is null while its field is empty; the server judges the rest.</summary>
internal sealed class RunDraft(RunChoices choices)
{
    public ObjectiveKind Objective { get; set; }

    public double? Alpha { get; set; } = new RunSettings().Alpha;

    public PolicyDraft Planning { get; } = new(choices.Policies[0]);

    public long? Seed { get; set; } = new RunSettings().Seed;

    public FailureChoice Failures { get; set; } = FailureChoice.Mtbf;

    public double? Mtbf { get; set; }

    public ScenarioChoice Scenario { get; set; } = choices.Scenarios[0];

    public int? Faults { get; set; } = 1;

    public double? G1 { get; set; } = choices.Repairs.G1;

    public double? G2 { get; set; } = choices.Repairs.G2;

    public ClockMode Mode { get; set; }

    public double? Speed { get; set; }

    public bool Paused { get; set; }

    public RunSettings Settings => new()
    {
        Objective = Objective,
        Alpha = Objective == ObjectiveKind.Weighted && Alpha is { } alpha ? alpha : new RunSettings().Alpha,
        Algorithm = Planning.Policy.Name,
        Active = Planning.Active,
        Parameters = Planning.Parameters,
        Seed = Seed.GetValueOrDefault(),
    };

    public ClockSettings Clock => new(Mode, Speed ?? new ClockSettings().Speed, Paused);

    public FailureSettings FailureModel => Failures == FailureChoice.Scenario
        ? new() { Scenario = Scenario.Number, Faults = Faults, G1 = Scenario.G1, G2 = Scenario.G2 }
        : new() { Mtbf = Failures == FailureChoice.Mtbf ? Mtbf : null, G1 = G1, G2 = G2 };

    /// <summary>Speed and mean time follow the shop, unless the user has typed their own.</summary>
    public void FitTo(ShopSummary shop, ShopSummary? before)
    {
        Speed = Speed == before?.SuggestedSpeed ? shop.SuggestedSpeed : Speed;
        Mtbf = Mtbf == before?.SuggestedMtbf ? shop.SuggestedMtbf : Mtbf;
    }
}
