using System.Text.Json;
using System.Text.Json.Serialization;

namespace PetNMA.Server.Storage.Format;

/// <summary>
/// The records of this folder are the stored format, so their names never change. Each is made from one of the engine's types and
/// gives it back, which leaves the engine free to change.
/// </summary>
internal static class StoredFormat
{
    /// <summary>Of a store, of an exported run, and of each checkpoint and input in them.</summary>
    public const int Version = 2;

    public static int Known(int version) =>
        version is >= 1 and <= Version ? version : throw new JsonException($"It has format {version}, and this release reads up to {Version}.");

    /// <summary>Stores one of the engine's types as its record.</summary>
    internal sealed class Converter<TEngine, TRecord>(Func<TEngine, TRecord> toRecord, Func<TRecord, TEngine> toEngine) : JsonConverter<TEngine>
    {
        public override TEngine Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
        {
            var record = JsonSerializer.Deserialize<TRecord>(ref reader, options)!;
            try
            {
                return toEngine(record);
            }
            catch (Exception failure) when (failure is NullReferenceException or ArgumentException or IndexOutOfRangeException)
            {
                throw new JsonException("A part of it is missing.", failure);
            }
        }

        public override void Write(Utf8JsonWriter writer, TEngine value, JsonSerializerOptions options) =>
            JsonSerializer.Serialize(writer, toRecord(value), options);
    }
}
