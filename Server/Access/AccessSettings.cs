using PetNMA.Server.Settings;

namespace PetNMA.Server.Access;

/// <summary>The settings under <c>Access</c> and <c>Limits</c>.</summary>
internal sealed record AccessSettings
{
    public IReadOnlyList<KeySetting> Keys { get; init; } = [];

    /// <summary>Sites whose pages count as this server's own.</summary>
    public IReadOnlyList<Uri> Origins { get; init; } = [];

    public int HubConnections { get; init; } = 10_000;

    public int Circuits { get; init; } = 1000;

    public int CommandsPerSecond { get; init; } = 5000;

    public static AccessSettings From(SettingsReader read)
    {
        var defaults = new AccessSettings();
        string[] names = [KeySetting.OperatorKey, KeySetting.ViewerKey, .. read.NamesUnder($"Access:{KeySetting.Operators}").Select(name => $"{KeySetting.Operators}:{name}")];
        return new AccessSettings
        {
            Keys = [.. names.Select(Key)],
            Origins = read.List("Access:Origins", "an origin such as https://plant.example", Origin),
            HubConnections = Limit("HubConnections") ?? defaults.HubConnections,
            Circuits = Limit("Circuits") ?? defaults.Circuits,
            CommandsPerSecond = Limit("CommandsPerSecond") ?? defaults.CommandsPerSecond,
        };

        int? Limit(string name) => (int?)read.Number($"Limits:{name}", 1, 1_000_000);

        KeySetting Key(string name)
        {
            var key = new KeySetting(name, read.Text($"Access:{name}"), read.PlaceOf($"Access:{name}"));
            read.Report($"Access:{name}", key.Problem);
            return key;
        }
    }

    private static Uri? Origin(string text) => Uri.TryCreate(text, UriKind.Absolute, out var origin) && origin is { Scheme: "http" or "https", PathAndQuery: "/" } ? origin : null;
}
