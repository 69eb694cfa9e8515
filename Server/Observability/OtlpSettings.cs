using PetNMA.Server.Settings;

namespace PetNMA.Server.Observability;

/// <summary>The collector that gets metrics and logs. Where a setting is missing, OpenTelemetry's usual variable counts.</summary>
/// <param name="Headers">As <c>name=value,name=value</c>. They may hold a secret, so no message quotes them.</param>
internal sealed record OtlpSettings(Uri Endpoint, bool IsGrpc, string? Headers, TimeSpan Interval)
{
    private const int GrpcPort = 4317;

    /// <summary>Null while none is configured.</summary>
    public static OtlpSettings? From(SettingsReader read, IConfiguration configuration)
    {
        var (address, protocol, headers) = (Setting("Endpoint"), Setting("Protocol"), Setting("Headers"));
        var seconds = read.Number("Otlp:IntervalSeconds", 0.1, 3600) ?? 15;
        if (address is null)
        {
            return null;
        }

        var endpoint = Uri.TryCreate(address, UriKind.Absolute, out var uri) && uri is { Scheme: "http" or "https", UserInfo: "", Query: "", Fragment: "" } ? uri : null;
        Require("Endpoint", endpoint is not null, $"is not an address such as http://collector:4318; a key or password goes in {read.PlaceOf("Otlp:Headers")}");
        Require("Protocol", protocol is null or "grpc" or "http/protobuf", "is neither grpc nor http/protobuf");
        Require("Headers", headers is null || Uri.UnescapeDataString(headers).Split(',').All(IsHeader), "is not a list such as name=value,name=value");
        return endpoint is null ? null : new OtlpSettings(endpoint, protocol is null ? endpoint.Port == GrpcPort : protocol == "grpc", headers, TimeSpan.FromSeconds(seconds));

        string? Setting(string name) => read.Text($"Otlp:{name}") ?? (configuration[Variable(name)] is { Length: > 0 } text ? text : null);

        void Require(string name, bool holds, string problem) =>
            read.Report($"Otlp:{name}", holds ? null : read.Text($"Otlp:{name}") is null ? $"taken from {Variable(name)}, {problem}" : problem);
    }

    private static string Variable(string name) => $"OTEL_EXPORTER_OTLP_{name.ToUpperInvariant()}";

    private static bool IsHeader(string pair)
    {
        using var request = new HttpRequestMessage();
        return pair.Split('=', 2) is [var name, var value] && value.All(letter => letter is >= ' ' and <= '~') && request.Headers.TryAddWithoutValidation(name.Trim(), value);
    }
}
