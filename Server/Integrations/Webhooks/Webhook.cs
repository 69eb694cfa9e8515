using System.Text.RegularExpressions;
using PetNMA.Server.Settings;

namespace PetNMA.Server.Integrations.Webhooks;

/// <summary>One endpoint, as the settings give it. No message may quote its secret, or more of its URL than <see cref="Target"/>.</summary>
internal sealed partial class Webhook
{
    private const double DefaultTimeoutSeconds = 15;

    /// <summary>In lower case, since settings know no case and the store does.</summary>
    public required string Name { get; init; }

    public required Uri Url { get; init; }

    public required WebhookSigner Signer { get; init; }

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Types { get; init; } = [];

    /// <summary>Empty for all.</summary>
    public IReadOnlyList<string> Runs { get; init; } = [];

    public TimeSpan Timeout { get; init; } = TimeSpan.FromSeconds(DefaultTimeoutSeconds);

    public string Target => $"{Name} ({Url.Scheme}://{Url.Authority})";

    public static List<Webhook> AllFrom(SettingsReader read) => [.. read.NamesUnder("Webhooks").Select(name => From(read, name)).OfType<Webhook>()];

    private static Webhook? From(SettingsReader read, string name)
    {
        var place = $"Webhooks:{name}";
        if (read.Text(place) is not null)
        {
            read.Report(place, "a webhook has a name, and its settings under that, as in PetNMA:Webhooks:NAME:Url and PetNMA:Webhooks:NAME:Secret");
            return null;
        }

        read.Report(place, PlainName().IsMatch(name) ? null : "a name needs 1 to 64 letters, digits, - or _");
        var url = Uri.TryCreate(read.Text($"{place}:Url")?.Trim(), UriKind.Absolute, out var given) && given.Scheme is "http" or "https" ? given : null;
        read.Report($"{place}:Url", url is null ? "needs an address that begins with http:// or https://"
            : url.UserInfo.Length > 0 ? "cannot hold a user name or password; the signature shows who sends"
            : null);
        var signer = WebhookSigner.From(read.Text($"{place}:Secret") ?? "");
        read.Report($"{place}:Secret", signer is null ? "needs whsec_ and then 24 to 64 random bytes in base64, as from: echo whsec_$(openssl rand -base64 32)" : null);
        var types = read.List($"{place}:Events", $"one of {string.Join(", ", WebhookMessage.Types)}", text => WebhookMessage.Types.FirstOrDefault(type => type.Equals(text, StringComparison.OrdinalIgnoreCase)));
        var runs = read.List($"{place}:Runs", "a run's id", text => text);
        var timeout = TimeSpan.FromSeconds(read.Number($"{place}:TimeoutSeconds", 0.1, 300) ?? DefaultTimeoutSeconds);
        return url is null || signer is null ? null : new Webhook { Name = name.ToLowerInvariant(), Url = url, Signer = signer, Types = types, Runs = runs, Timeout = timeout };
    }

    [GeneratedRegex(@"^[A-Za-z0-9_-]{1,64}\z")]
    private static partial Regex PlainName();
}
