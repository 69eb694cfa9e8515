using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;

namespace PetNMA.Server.Settings;

/// <summary>What this server gives to every run and study.</summary>
internal sealed record EngineSettings
{
    public TimeSpan SearchBudget { get; init; } = TimeSpan.FromSeconds(0.25);

    public double G1 { get; init; } = FailureModel.DefaultG1;

    public double G2 { get; init; } = FailureModel.DefaultG2;

    public static EngineSettings From(SettingsReader read) => new()
    {
        SearchBudget = TimeSpan.FromSeconds(read.Number("Search:Budget", 0.001, 60) ?? new EngineSettings().SearchBudget.TotalSeconds),
        G1 = read.Number("Failures:G1", 0.001, FailureModel.MaxG1) ?? FailureModel.DefaultG1,
        G2 = read.Number("Failures:G2", 0, FailureModel.MaxG2) ?? FailureModel.DefaultG2,
    };

    /// <summary>Gives this server's g1 and g2 to a run that names neither them nor a scenario.</summary>
    public FailureSettings WithDefaults(FailureSettings failures) =>
        failures.Scenario is null ? failures with { G1 = failures.G1 ?? G1, G2 = failures.G2 ?? G2 } : failures;
}

/// <param name="IsShared">Other servers of a cluster write to the same store.</param>
internal sealed record StoreSharing(bool IsShared);
