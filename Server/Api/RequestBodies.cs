using System.Text.Json;
using PetNMA.Server.Clock;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Json;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api;

/// <summary>Reads the JSON that programs send. A misspelt field is an error, never a default.</summary>
internal static class RequestBodies
{
    public static NewRun NewRun(ReadOnlyMemory<byte> utf8) => Read(utf8, body =>
    {
        body.RequireFields(
            ["shop"],
            ["title", "objective", "alpha", "algorithm", "active", "parameters", "stability", "steadiness", "keepNext", "arrivals", "seed", "clock", "failures", "race", "shadow"]);
        var (defaults, objectives) = (new RunSettings(), ObjectiveNames.Read(body["objective"]));
        var settings = new RunSettings
        {
            Title = body["title"]?.Text(),
            Objective = objectives?[0] ?? defaults.Objective,
            TieBreakers = objectives is [_, _, ..] ? objectives[1..] : null,
            Alpha = body["alpha"]?.Number() ?? defaults.Alpha,
            Algorithm = body["algorithm"]?.Text() ?? defaults.Algorithm,
            Active = body["active"]?.Flag() ?? defaults.Active,
            Parameters = body["parameters"] is { } parameters ? Parameters(parameters) : defaults.Parameters,
            Stability = body["stability"]?.Number() ?? defaults.Stability,
            Steadiness = Choice<Steadiness>(body["steadiness"]) ?? defaults.Steadiness,
            KeepNext = body["keepNext"]?.Number() ?? defaults.KeepNext,
            Arrivals = body["arrivals"] is { } arrivals ? Arrivals(arrivals) : null,
            Shadow = body["shadow"]?.Flag() ?? false,
            Seed = body["seed"]?.Whole(long.MinValue, long.MaxValue) ?? defaults.Seed,
        };
        var clock = body["clock"] is { } change ? Clock(change) : new ClockChange();
        var failures = body["failures"] is { } model ? Failures(model) : new FailureSettings();
        var race = body["race"]?.Items("policies", RaceEntry.MostLanes).Select(policy => policy.Text() ?? "").ToList();
        var shop = body["shop"] is { IsText: false } document ? ShopJson.Read(document, defaultName: null) : null;
        body.Errors.ThrowIfAny();

        // Only a built-in name: a path here would let a client read the server's files.
        return new NewRun(shop ?? BuiltInShops.Load(body["shop"]!.Text()!), settings, RunClock.Changed(RunClock.DefaultFor(settings, clock), clock), failures) { Race = race };
    });

    public static FaultRequest Fault(ReadOnlyMemory<byte> utf8) => Read(utf8, body =>
    {
        body.RequireFields(["machine"], ["repair", "untilRepaired"]);
        return new FaultRequest(body["machine"]?.Text() ?? "", body["repair"]?.Time()?.Units, body["untilRepaired"]?.Flag() ?? false);
    });

    public static RepairRequest Repair(ReadOnlyMemory<byte> utf8) => Read(utf8, body =>
    {
        body.RequireFields(["machine"], []);
        return new RepairRequest(body["machine"]?.Text() ?? "");
    });

    public static ClockChange Clock(ReadOnlyMemory<byte> utf8) => Read(utf8, Clock);

    private static ClockChange Clock(JsonField clock)
    {
        clock.RequireFields([], ["mode", "speed", "paused", "followWallClock"]);
        return new ClockChange(Choice<ClockMode>(clock["mode"]), clock["speed"]?.Number(), clock["paused"]?.Flag()) { FollowWallClock = clock["followWallClock"]?.Flag() };
    }

    public static Dictionary<string, double> Parameters(JsonField parameters)
    {
        var known = Policies.Catalog.ParameterNames;
        parameters.RequireFields([], [.. known]);
        return known.Where(name => parameters[name] is not null).ToDictionary(name => name, name => parameters[name]!.Number().GetValueOrDefault());
    }

    public static FailureSettings Failures(JsonField failures)
    {
        failures.RequireFields([], ["scenario", "faults", "mtbf", "g1", "g2", "fromShop", "hideRepairs"]);
        var settings = new FailureSettings
        {
            Scenario = (int?)failures["scenario"]?.Whole(int.MinValue, int.MaxValue),
            Faults = (int?)failures["faults"]?.Whole(int.MinValue, int.MaxValue),
            Mtbf = failures["mtbf"]?.Number(),
            G1 = failures["g1"]?.Number(),
            G2 = failures["g2"]?.Number(),
            FromShop = failures["fromShop"]?.Flag(),
            HideRepairs = failures["hideRepairs"]?.Flag(),
        };

        // An empty object means no failures, not even the shop's own.
        return settings == new FailureSettings() ? settings with { FromShop = false } : settings;
    }

    private static ArrivalSettings Arrivals(JsonField arrivals)
    {
        arrivals.RequireFields(["every"], ["backlog"]);
        var settings = new ArrivalSettings(arrivals["every"]?.Number() ?? 0);
        return settings with { Backlog = (int?)arrivals["backlog"]?.Whole(int.MinValue, int.MaxValue) ?? settings.Backlog };
    }

    public static T? Choice<T>(JsonField? field)
        where T : struct, Enum
    {
        if (field?.Text() is not { } given)
        {
            return null;
        }

        var choices = Enum.GetValues<T>().ToDictionary(choice => JsonNamingPolicy.CamelCase.ConvertName(choice.ToString()), StringComparer.OrdinalIgnoreCase);
        field.Report(choices.TryGetValue(given, out var chosen) ? null : UserText.Unknown("value", given, choices.Keys));
        return chosen;
    }

    public static T Read<T>(ReadOnlyMemory<byte> utf8, Func<JsonField, T> read)
    {
        using var input = new JsonInput(utf8.Span.StartsWith("\uFEFF"u8) ? utf8[3..] : utf8, "body");
        var request = read(input.Root);
        input.Errors.ThrowIfAny();
        return request;
    }
}
