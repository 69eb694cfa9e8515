using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Schema;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using PetNMA.Shared;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>The schemas of what the server writes, from the serializer's own view of each record. A field that is always written is required.</summary>
internal sealed class AnswerSchemas
{
    private readonly JsonSerializerOptions json = new(WireJson.Options) { TypeInfoResolver = new DefaultJsonTypeInfoResolver() };
    private readonly Dictionary<Type, JsonObject?> named = [];
    private readonly RecordComments comments = new();

    public IEnumerable<KeyValuePair<string, JsonNode?>> Named => named.Select(entry => KeyValuePair.Create(entry.Key.Name, (JsonNode?)entry.Value));

    public static JsonObject Reference(string name) => new() { ["$ref"] = $"#/components/schemas/{name}" };

    public JsonObject Of(Type type)
    {
        type = Nullable.GetUnderlyingType(type) ?? type;
        var info = json.GetTypeInfo(type);
        if (type.IsEnum || (info.Kind == JsonTypeInfoKind.Object && !type.IsGenericType))
        {
            // Entered first, since a record may hold its own kind.
            if (named.TryAdd(type, null))
            {
                named[type] = Described(type.IsEnum ? Choices(type) : Fields(info), comments.Of(type));
            }

            return Reference(type.Name);
        }

        return info.Kind switch
        {
            JsonTypeInfoKind.Object => Fields(info),
            JsonTypeInfoKind.Enumerable => new JsonObject { ["type"] = "array", ["items"] = Of(info.ElementType!) },
            JsonTypeInfoKind.Dictionary => new JsonObject { ["type"] = "object", ["additionalProperties"] = Of(info.ElementType!) },
            _ when type == typeof(long) => new JsonObject { ["type"] = "integer", ["format"] = "int64" },
            _ => info.GetJsonSchemaAsNode(new JsonSchemaExporterOptions { TreatNullObliviousAsNonNullable = true }) as JsonObject ?? [],
        };
    }

    private static JsonObject Described(JsonObject schema, string? description)
    {
        if (description is not null)
        {
            schema["description"] = $"{description}\n\n{schema["description"]}".Trim();
        }

        return schema;
    }

    private JsonObject Choices(Type type)
    {
        var values = type.GetFields(BindingFlags.Public | BindingFlags.Static)
            .Select(field => (Name: (string)JsonSerializer.SerializeToNode(field.GetValue(null), type, json)!, Means: comments.Of(field))).ToList();
        var meanings = string.Join('\n', values.Where(value => value.Means is not null).Select(value => $"- `{value.Name}`: {value.Means}"));
        return Described(new JsonObject { ["type"] = "string", ["enum"] = new JsonArray([.. values.Select(value => (JsonNode)value.Name)]) }, meanings.Length > 0 ? meanings : null);
    }

    private JsonObject Fields(JsonTypeInfo record)
    {
        var (fields, required) = (new JsonObject(), new JsonArray());
        foreach (var field in record.Properties.Where(field => field.Get is not null))
        {
            var member = (MemberInfo)field.AttributeProvider!;
            var leftOut = member.GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;

            // Of a generic pair, the compiler cannot say whether the parts may be null. Ours never are.
            var mayBeNull = field.IsGetNullable && !record.Type.IsGenericType;
            var schema = Of(field.PropertyType);
            fields[field.Name] = Described(mayBeNull && leftOut == JsonIgnoreCondition.Never ? OrNull(schema) : schema, comments.Of(member));
            if (leftOut == JsonIgnoreCondition.Never || (!mayBeNull && leftOut != JsonIgnoreCondition.WhenWritingDefault))
            {
                required.Add((JsonNode)field.Name);
            }
        }

        return new JsonObject { ["type"] = "object", ["required"] = required, ["properties"] = fields };

        static JsonObject OrNull(JsonObject schema) => schema["type"] is { } type && schema.Count == 1
            ? new JsonObject { ["type"] = new JsonArray(type.DeepClone(), "null") }
            : new JsonObject { ["oneOf"] = new JsonArray(schema, new JsonObject { ["type"] = "null" }) };
    }
}
