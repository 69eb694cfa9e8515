using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Api;

/// <summary>Reads the JSON that starts a study.</summary>
internal static class StudyBody
{
    public static (Shop Shop, StudySettings Settings) Read(ReadOnlyMemory<byte> utf8) => RequestBodies.Read(utf8, body =>
    {
        body.RequireFields(
            ["shop"],
            [
                "policies", "replications", "objective", "alpha", "stability", "steadiness", "seed", "active", "parameters", "iterations",
                "failures", "variation", "arrivals", "sweep",
            ]);
        var (defaults, objectives) = (new StudySettings(), ObjectiveNames.Read(body["objective"]));
        var settings = new StudySettings
        {
            Policies = body["policies"]?.Items("policies", StudySetup.MostPolicies).Select(policy => policy.Text() ?? "").ToList() ?? defaults.Policies,
            Replications = Whole(body["replications"]) ?? defaults.Replications,
            Iterations = Whole(body["iterations"]),
            Sweep = body["sweep"] is { } sweep ? ReadSweep(sweep) : null,
            Failures = body["failures"] is { } failures ? RequestBodies.Failures(failures) : defaults.Failures,
            Objective = objectives?[0] ?? defaults.Objective,
            TieBreakers = objectives is [_, _, ..] ? objectives[1..] : null,
            Alpha = body["alpha"]?.Number() ?? defaults.Alpha,
            Stability = body["stability"]?.Number() ?? defaults.Stability,
            Steadiness = RequestBodies.Choice<Steadiness>(body["steadiness"]) ?? defaults.Steadiness,
            Variation = body["variation"]?.Number(),
            Arrivals = body["arrivals"] is { } arrivals ? ReadArrivals(arrivals) : null,
            Seed = body["seed"]?.Whole(long.MinValue, long.MaxValue) ?? defaults.Seed,
            Active = body["active"]?.Flag() ?? defaults.Active,
            Parameters = body["parameters"] is { } parameters ? RequestBodies.Parameters(parameters) : defaults.Parameters,
        };
        var shop = body["shop"] is { IsText: false } document ? ShopJson.Read(document, defaultName: null) : null;
        body.Errors.ThrowIfAny();
        return (shop ?? BuiltInShops.Load(body["shop"]!.Text()!), settings);
    });

    private static int? Whole(JsonField? field) => (int?)field?.Whole(int.MinValue, int.MaxValue);

    private static StudyArrivals ReadArrivals(JsonField arrivals)
    {
        arrivals.RequireFields([], ["orders", "every", "load"]);
        var given = new StudyArrivals { Every = arrivals["every"]?.Number(), Load = arrivals["load"]?.Number() };
        return given with { Orders = Whole(arrivals["orders"]) ?? given.Orders };
    }

    private static Sweep ReadSweep(JsonField sweep)
    {
        sweep.RequireFields(["setting", "values"], ["station"]);
        return new Sweep(
            RequestBodies.Choice<SweepSetting>(sweep["setting"]).GetValueOrDefault(),
            [.. sweep["values"]?.Items("values", Sweeps.MostValues).Select(value => value.Number().GetValueOrDefault()) ?? []],
            sweep["station"]?.Text());
    }
}
