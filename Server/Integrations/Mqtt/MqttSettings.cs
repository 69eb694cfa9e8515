using PetNMA.Server.Settings;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>The <c>PetNMA:Mqtt</c> section, checked. Not a record, which would print its password.</summary>
internal sealed class MqttSettings
{
    public required Uri Broker { get; init; }

    public string? UserName { get; init; }

    public string? Password { get; init; }

    /// <summary>Null for a plain connection.</summary>
    public BrokerTls? Tls { get; init; }

    public required Topics Topics { get; init; }

    public required string ClientId { get; init; }

    public bool IsVersion5 { get; init; }

    /// <summary>How long a flapping signal must stay the same to be believed.</summary>
    public TimeSpan Steady { get; init; }

    public IReadOnlyList<SignalMap> Signals { get; init; } = [];

    public int Port => Broker.Port > 0 ? Broker.Port : Tls is null ? 1883 : 8883;

    public string Address => $"{Broker.Scheme}://{Broker.Host}:{Port}";

    /// <summary>Null without a broker.</summary>
    public static MqttSettings? From(SettingsReader read)
    {
        var (broker, tls) = (ReadBroker(read), BrokerTls.From(read));
        var (userName, password) = (read.Text("Mqtt:UserName"), read.Text("Mqtt:Password"));
        var (prefix, version) = (read.Text("Mqtt:Prefix")?.TrimEnd('/') ?? "petnma", read.Text("Mqtt:Version") ?? "5");
        var (clientId, steady) = (read.Text("Mqtt:ClientId") ?? prefix, read.Number("Mqtt:SteadySeconds", 0, 60) ?? 1);
        var signals = read.NamesUnder("Mqtt:Signals").Select(name => SignalMap.From(read, $"Mqtt:Signals:{name}")).ToList();
        read.Report("Mqtt:Password", password is not null && userName is null ? $"needs {read.PlaceOf("Mqtt:UserName")}" : null);
        read.Report("Mqtt:Prefix", Topics.IsPrefix(prefix) ? null : "is not the start of a topic, such as plant/cell4; it may not hold + or #, or begin with $");
        read.Report("Mqtt:Version", version is "5" or "5.0" or "3.1.1" ? null : "is not 5 or 3.1.1");
        read.Report("Mqtt:Broker", broker?.Scheme == "mqtt" && tls.HasFiles ? "must begin with mqtts:// for the certificates to be used" : null);
        return broker is null ? null : new MqttSettings
        {
            Broker = broker,
            UserName = userName,
            Password = password,
            Tls = broker.Scheme == "mqtts" ? tls : null,
            Topics = new Topics(prefix),
            ClientId = clientId,
            IsVersion5 = version != "3.1.1",
            Steady = TimeSpan.FromSeconds(steady),
            Signals = signals,
        };
    }

    private static Uri? ReadBroker(SettingsReader read)
    {
        if (read.Text("Mqtt:Broker") is not { } text)
        {
            return null;
        }

        // The text is never quoted, since it may hold a password.
        var isSound = Uri.TryCreate(text, UriKind.Absolute, out var broker)
            && broker is { Scheme: "mqtt" or "mqtts", Host.Length: > 0, Port: not 0, UserInfo: "", PathAndQuery: "/" or "", Fragment: "" };
        read.Report("Mqtt:Broker", isSound ? null
            : text.Contains('@') ? $"may not hold a user name or a password; set {read.PlaceOf("Mqtt:UserName")} and {read.PlaceOf("Mqtt:Password")}"
            : "is not an address such as mqtt://host:1883 or mqtts://host:8883");
        return isSound ? broker : null;
    }
}
