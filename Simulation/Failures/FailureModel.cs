using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Failures;

/// <summary>Failure settings that were checked against a shop, with their defaults filled in.</summary>
internal sealed class FailureModel
{
    public const double DefaultG1 = 1;
    public const double DefaultG2 = 0.05;
    public const double MaxG1 = 1000;
    public const double MaxG2 = 10;
    public const int MaxScenarioFaults = 10_000;

    // An operation of ten times the mean time between failures needs about 22,000 attempts.
    private const double MaxOperationInMtbfs = 10;

    private FailureModel(FailureSettings settings, Shop shop)
    {
        Scenario = settings.Scenario is { } number ? Scenario.All[number - 1] : null;
        var g1 = settings.G1 ?? Scenario?.G1 ?? DefaultG1;
        var g2 = settings.G2 ?? Scenario?.G2 ?? DefaultG2;
        Settings = settings with { Faults = Scenario is null ? null : settings.Faults ?? 1, G1 = g1, G2 = g2 };
        Repairs = new RepairModel(g1 * shop.MeanOperationTime.Units, g2);
    }

    public FailureSettings Settings { get; }

    public Scenario? Scenario { get; }

    public RepairModel Repairs { get; }

    /// <summary>Whether machines fail by themselves.</summary>
    public bool IsOn => Scenario is not null || Settings.Mtbf is not null;

    public static FailureModel For(Shop shop, FailureSettings settings)
    {
        List<string> problems = [.. ProblemsOf(settings, shop)];
        return problems.Count == 0 ? new FailureModel(settings, shop) : throw new RefusalException(problems);
    }

    private static IEnumerable<string> ProblemsOf(FailureSettings settings, Shop shop)
    {
        if (settings.Scenario is < 1 or > 4)
        {
            yield return Invariant($"scenario: {settings.Scenario} is not one of the paper's scenarios, 1 to 4");
        }

        if (settings is { Faults: not null, Scenario: null })
        {
            yield return "faults: a number of faults needs a scenario";
        }
        else if (settings.Faults is < 0 or > MaxScenarioFaults)
        {
            yield return Invariant($"faults: {settings.Faults} is not from 0 to {MaxScenarioFaults}");
        }

        if (settings.G1 is not (null or (> 0 and <= MaxG1)))
        {
            yield return Invariant($"g1: {settings.G1} is not above 0 and at most {MaxG1}");
        }

        if (settings.G2 is not (null or (>= 0 and <= MaxG2)))
        {
            yield return Invariant($"g2: {settings.G2} is not from 0 to {MaxG2}");
        }

        if (settings.Mtbf is not (null or (>= 0.001 and <= SimTime.MaxUnits)))
        {
            yield return Invariant($"mtbf: {settings.Mtbf} is not from 0.001 to {SimTime.MaxUnits:0}");
        }
        else if (settings.Mtbf is { } mtbf && HopelessOperation(shop, mtbf) is { } problem)
        {
            yield return problem;
        }
    }

    private static string? HopelessOperation(Shop shop, double mtbf)
    {
        var (longest, duration) = shop.Operations.Select(operation => operation.Alternatives.Min(choice => choice.Duration)).Index().MaxBy(entry => entry.Item);
        return duration <= SimTime.FromUnits(mtbf * MaxOperationInMtbfs)
            ? null
            : Invariant($"mtbf: with a failure every {mtbf}, operation {shop.IndexOf(longest)} of job \"{shop.Jobs[shop.JobOf(longest)].Id}\", which takes {duration}, ")
                + Invariant($"would hardly ever finish; give at least {duration.Units / MaxOperationInMtbfs:0.####}");
    }
}
