using System.Text.Json;
using System.Text.Json.Serialization;

namespace PetNMA.Shared.Shops;

/// <summary>An entry of an operation's <c>machines</c> as JSON has it: a bare duration, or an object.</summary>
[JsonConverter(typeof(Converter))]
internal readonly record struct MachineEntry(double Duration, ModeDocument? Mode)
{
    internal sealed record Spelled(double? Duration, double? PerPiece, double? Setup, IReadOnlyDictionary<string, double>? Workers);

    internal sealed class Converter : JsonConverter<MachineEntry>
    {
        public override MachineEntry Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) =>
            reader.TokenType == JsonTokenType.StartObject && JsonSerializer.Deserialize<Spelled>(ref reader, options) is { } entry
                ? new(entry.Duration ?? 0, new ModeDocument { PerPiece = entry.PerPiece, Setup = entry.Setup, Workers = entry.Workers })
                : new(reader.GetDouble(), null);

        public override void Write(Utf8JsonWriter writer, MachineEntry value, JsonSerializerOptions options)
        {
            if (value.Mode is { } mode)
            {
                double? duration = value.Duration == 0 && mode is not { PerPiece: null, Workers: null } ? null : value.Duration;
                JsonSerializer.Serialize(writer, new Spelled(duration, mode.PerPiece, mode.Setup, mode.Workers), options);
            }
            else
            {
                writer.WriteNumberValue(value.Duration);
            }
        }
    }
}
