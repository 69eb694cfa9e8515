using PetNMA.Shared.Runs;

namespace PetNMA.Client.Races;

internal static class RaceWords
{
    /// <summary>A policy as a heading. The dispatch rules go by their initials.</summary>
    public static string Name(string algorithm) =>
        algorithm.Length <= 4 ? algorithm.ToUpperInvariant() : char.ToUpperInvariant(algorithm[0]) + algorithm[1..].Replace('-', ' ');

    public static string List(IReadOnlyList<string> names) => names.Count == 1 ? names[0] : $"{string.Join(", ", names.SkipLast(1))} and {names[^1]}";

    public static string Title(IReadOnlyList<RaceLane> race) => $"{Name(race[0].Algorithm)} against {List([.. race.Skip(1).Select(lane => Name(lane.Algorithm))])}";

    public static string Address(string raceId) => $"races/{Uri.EscapeDataString(raceId)}";
}
