using PetNMA.Server.Access;
using PetNMA.Server.Archive;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Server.Settings;

namespace PetNMA.Server.Hosting;

/// <summary>The <c>PetNMA</c> section of the settings, checked.</summary>
internal sealed record ServerSettings
{
    public AccessSettings Access { get; init; } = new();

    public ProxySettings Proxy { get; init; } = new([], null);

    /// <summary>Null without a broker.</summary>
    public MqttSettings? Mqtt { get; init; }

    public Observability.OtlpSettings? Otlp { get; init; }

    public EngineSettings Engine { get; init; } = new();

    public bool DemoEnabled { get; init; } = true;

    public RetentionSettings Retention { get; init; } = new();

    /// <summary>Null keeps the runs in SQLite.</summary>
    public Storage.Postgres.PostgresSettings? Postgres { get; init; }

    public IReadOnlyList<Integrations.Webhooks.Webhook> Webhooks { get; init; } = [];

    /// <summary>Null for a server that stands alone.</summary>
    public Cluster.ClusterSettings? Cluster { get; init; }

    /// <summary>Refuses with every bad setting at once.</summary>
    public static ServerSettings From(IConfiguration configuration)
    {
        var (read, defaults) = (new SettingsReader(configuration.GetSection("PetNMA")), new ServerSettings());
        var settings = new ServerSettings
        {
            Access = AccessSettings.From(read),
            Proxy = ProxySettings.From(read),
            Mqtt = MqttSettings.From(read),
            Otlp = Observability.OtlpSettings.From(read, configuration),
            Engine = EngineSettings.From(read),
            DemoEnabled = read.Flag("Demo:Enabled") ?? defaults.DemoEnabled,
            Cluster = Server.Cluster.ClusterSettings.From(read),
            Retention = RetentionSettings.From(read),
            Postgres = Storage.Postgres.PostgresSettings.From(read),
            Webhooks = Integrations.Webhooks.Webhook.AllFrom(read),
        };
        read.ThrowIfBad();
        return settings;
    }
}
