using PetNMA.Shared.Studies;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Studies;

/// <summary>Says what disturbs a study's runs. It reads the model that they play, since the shop's own data and a sweep both overrule the settings.</summary>
internal static class StudyConditions
{
    /// <summary>The value of a swept setting is left out.</summary>
    public static string Disturbances(StudySetup study)
    {
        var (run, swept) = (study.Points[0].Run, study.Settings.Sweep?.Setting);
        var (shop, model) = (run.Shop, run.Failures);
        string[] drawn = [.. new[] { Scenario(model, swept), Wear(shop, model, swept) }.OfType<string>()];
        var given = run.Script.Count > 0 ? Count(run.Script.Count, "given fault") : null;
        string?[] failures = drawn.Length > 0
            ? [.. drawn, Repairs(shop, model, swept), model.Settings.HideRepairs == true ? "repairs hidden" : null, given, "the same draws for every policy"]
            : [given is null ? "no machine fails" : $"{given} and no other"];
        var variation = shop.Rules.Variation > 0 && swept != SweepSetting.Variation ? Invariant($"work times vary by {100 * shop.Rules.Variation:0.#}%") : null;
        return string.Join("; ", failures.Append(variation).Append(Orders(run, swept)).OfType<string>());
    }

    private static string? Orders(RunSetup run, SweepSetting? swept)
    {
        if (run is not { LastOrder: { } count, Settings.Arrivals.Every: var every })
        {
            return null;
        }

        var load = swept == SweepSetting.Machines ? "" : Invariant($", a load of {100 * OrderStream.LoadOf(run.Shop, every):0}%");
        return Count(count, "arriving order") + (swept == SweepSetting.Load ? "" : Invariant($", one every {every:#,0.###} {run.Shop.TimeUnit.Symbol}{load}"));
    }

    private static string? Scenario(FailureModel model, SweepSetting? swept) => model.Settings switch
    {
        { Scenario: { } number } when swept == SweepSetting.Faults => Invariant($"scenario {number}"),
        { Scenario: { } number, Faults: > 0 and var faults } => Invariant($"scenario {number} with {Count(faults, "fault")}"),
        _ => null,
    };

    private static string? Wear(Shop shop, FailureModel model, SweepSetting? swept)
    {
        var own = model.Settings.FromShop == true ? shop.Machines.Count(machine => machine.Failures?.Mtbf is not null) : 0;
        var every = model.Settings.Mtbf is { } mtbf ? Invariant($"every {mtbf:#,0.###} {shop.TimeUnit.Symbol}") : null;
        return swept == SweepSetting.Mtbf ? "random failures on each machine"
            : own == shop.Machines.Length ? "each machine fails by its own data"
            : own == 0 ? every is null ? null : $"a failure {every} on each machine"
            : $"machines with failure data fail by it, and the others {every ?? (Scenario(model, swept) is null ? "never" : "only by the scenario")}";
    }

    private static string? Repairs(Shop shop, FailureModel model, SweepSetting? swept)
    {
        var failing = shop.Machines.Where((_, machine) => Scenario(model, swept) is not null || model.UptimesOf(machine) is not null).ToList();
        var own = failing.Count(machine => machine.Failures?.RepairMean is not null);
        var usual = swept == SweepSetting.G1 ? null : Invariant($"median repair {model.Settings.G1:0.###} × mean operation");
        return own == 0 ? usual
            : own == failing.Count ? $"repairs by each machine's own data{(usual is null ? ", which g1 does not change" : "")}"
            : $"repairs by a machine's own data, or else {usual ?? "by g1"}";
    }

    private static string Count(int count, string noun) => Invariant($"{count:N0} {noun}{(count == 1 ? "" : "s")}");
}
