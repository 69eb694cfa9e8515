using PetNMA.Shared.Dashboard;

namespace PetNMA.Client.Status;

/// <summary>Something that is off until it is configured.</summary>
internal sealed record Integration(string Name, string Does, string Settings)
{
    public static IReadOnlyList<Integration> All { get; } =
    [
        new("MQTT", "Machines report their faults and repairs, and hear what to do next.", "--PetNMA:Mqtt:Broker=mqtt://HOST:1883"),
        new("Webhook", "Other systems hear of faults, new plans and late jobs.", "--PetNMA:Webhooks:NAME:Url=URL\n--PetNMA:Webhooks:NAME:Secret=SECRET"),
        new("OTLP", "Metrics and logs go to an OpenTelemetry collector.", "--PetNMA:Otlp:Endpoint=http://HOST:4318"),
    ];

    public bool Reports(ConnectionStatus connection) => connection.Kind.StartsWith(Name, StringComparison.Ordinal);
}
