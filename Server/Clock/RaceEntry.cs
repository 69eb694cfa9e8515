using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>Turns the policies that a race names into its lanes.</summary>
internal static class RaceEntry
{
    public const int FewestLanes = 2;
    public const int MostLanes = 4;

    /// <summary>The first lane has the race's own id.</summary>
    public static string IdOf(string raceId, int lane) => lane == 0 ? raceId : $"{raceId}-{lane + 1}";

    /// <summary>Gives a lone run's id back as it is.</summary>
    public static string RaceOf(string laneId) => laneId.Split('-')[0];

    /// <param name="settings">Its algorithm makes the first plan. A lane of that algorithm keeps its options, and the others have none.</param>
    public static List<RunSettings> SettingsOfLanes(RunSettings settings, IReadOnlyList<string> policies)
    {
        var cause = settings.Shadow ? "cannot be a shadow run, since the floor follows only one plan"
            : policies.Count is < FewestLanes or > MostLanes ? $"needs {FewestLanes} to {MostLanes} policies, and has {policies.Count}"
            : policies.FirstOrDefault(policy => !Policies.Names.Contains(policy)) is { } unknown ? UserText.Unknown("policy", unknown, Policies.Names)
            : policies.CountBy(policy => policy).FirstOrDefault(named => named.Value > 1).Key is { } twice ? $"names {UserText.Quote(twice)} twice"
            : null;
        return cause is not null
            ? throw InputErrors.Only("race", cause)
            : [.. policies.Select(policy => policy == settings.Algorithm ? settings : settings with { Algorithm = policy, Active = false, Parameters = new RunSettings().Parameters })];
    }
}
