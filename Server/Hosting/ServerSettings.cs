using PetNMA.Server.Access;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;

namespace PetNMA.Server.Hosting;

/// <summary>The <c>PetNMA</c> section of the settings, checked.</summary>
internal sealed record ServerSettings
{
    public AccessSettings Access { get; init; } = new();

    public ProxySettings Proxy { get; init; } = new([], null);

    /// <summary>Null without a broker.</summary>
    public MqttSettings? Mqtt { get; init; }

    public Observability.OtlpSettings? Otlp { get; init; }

    public TimeSpan SearchBudget { get; init; } = TimeSpan.FromSeconds(0.25);

    public double G1 { get; init; } = FailureModel.DefaultG1;

    public double G2 { get; init; } = FailureModel.DefaultG2;

    public bool DemoEnabled { get; init; } = true;

    public Storage.RetentionSettings Retention { get; init; } = new();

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
            SearchBudget = TimeSpan.FromSeconds(read.Number("Search:Budget", 0.001, 60) ?? defaults.SearchBudget.TotalSeconds),
            G1 = read.Number("Failures:G1", 0.001, FailureModel.MaxG1) ?? defaults.G1,
            G2 = read.Number("Failures:G2", 0, FailureModel.MaxG2) ?? defaults.G2,
            DemoEnabled = read.Flag("Demo:Enabled") ?? defaults.DemoEnabled,
            Cluster = Server.Cluster.ClusterSettings.From(read),
            Retention = Storage.RetentionSettings.From(read),
            Postgres = Storage.Postgres.PostgresSettings.From(read),
            Webhooks = Integrations.Webhooks.Webhook.AllFrom(read),
        };
        read.ThrowIfBad();
        return settings;
    }

    /// <summary>Gives this server's g1 and g2 to a run that names neither them nor a scenario.</summary>
    public FailureSettings WithDefaults(FailureSettings failures) =>
        failures.Scenario is null ? failures with { G1 = failures.G1 ?? G1, G2 = failures.G2 ?? G2 } : failures;
}
