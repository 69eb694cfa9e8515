using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PetNMA.Server.Storage.Format;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Storage;

/// <summary>
/// How records lie in the store: as JSON in gzip, whose checksum shows damage. The engine's types are stored as the
/// records of <see cref="StoredFormat"/>.
/// </summary>
internal static class StoredJson
{
    public static readonly JsonSerializerOptions Options = WireJson.Configure(new JsonSerializerOptions
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters =
        {
            new TicksConverter(),
            new StoredFormat.Converter<SavedRun, RunRecord>(RunRecord.Of, record => record.ToEngine()),
            new StoredFormat.Converter<TakenInput, InputRecord>(InputRecord.Of, record => record.ToEngine()),
            new StoredFormat.Converter<SearchResult, ResultRecord>(ResultRecord.Of, record => record.ToEngine()),
        },
        TypeInfoResolver = new DefaultJsonTypeInfoResolver { Modifiers = { TagWithNestedTypes } },
    });

    /// <summary>Works out the contracts of these types ahead of their first use.</summary>
    public static void Prepare(params Type[] types)
    {
        Options.MakeReadOnly();
        Array.ForEach(types, type => Options.GetTypeInfo(type));
    }

    public static byte[] Pack<T>(T value)
    {
        using var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            JsonSerializer.Serialize(gzip, value, Options);
        }

        return packed.ToArray();
    }

    /// <exception cref="InvalidDataException">The bytes are damaged.</exception>
    public static T Unpack<T>(byte[] packed)
    {
        try
        {
            using var gzip = new GZipStream(new MemoryStream(packed), CompressionMode.Decompress);
            return JsonSerializer.Deserialize<T>(gzip, Options) ?? throw new JsonException("It is null.");
        }
        catch (Exception failure) when (failure is JsonException or InvalidDataException or NotSupportedException)
        {
            throw new InvalidDataException($"A stored record cannot be read. {failure.Message}", failure);
        }
    }

    private static void TagWithNestedTypes(JsonTypeInfo contract)
    {
        if (contract.Type == typeof(RunCommand) || contract.Type == typeof(Intervention))
        {
            contract.PolymorphismOptions = new JsonPolymorphismOptions();
            foreach (var kind in contract.Type.GetNestedTypes().Where(nested => nested.IsSubclassOf(contract.Type)))
            {
                contract.PolymorphismOptions.DerivedTypes.Add(new JsonDerivedType(kind, kind.Name));
            }
        }
    }

    private sealed class TicksConverter : JsonConverter<SimTime>
    {
        public override SimTime Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => new(reader.GetInt64());

        public override void Write(Utf8JsonWriter writer, SimTime value, JsonSerializerOptions options) => writer.WriteNumberValue(value.Ticks);
    }
}
