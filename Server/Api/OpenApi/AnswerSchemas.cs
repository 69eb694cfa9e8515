using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using System.Text.Json.Serialization.Metadata;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.OpenApi;
using PetNMA.Shared;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>The framework describes a record as it could be read. This describes it as it is written: a field that is always written is required.</summary>
internal sealed class AnswerSchemas : IOpenApiSchemaTransformer
{
    // The framework's notes on a schema, from which it makes references. The copy of the document in the docs shows if they change.
    private const string NameNote = "x-schema-id";
    private const string DescriptionNote = "x-ref-description";
    private const string NullableNote = "x-is-nullable-property";

    private readonly Lazy<RecordComments> comments = new();

    /// <summary>Records and enums have a name. All else is written in place.</summary>
    public static string? NameOf(JsonTypeInfo info) => (Nullable.GetUnderlyingType(info.Type) ?? info.Type) is var type
        && (type.IsEnum || (info.Kind == JsonTypeInfoKind.Object && !type.IsGenericType)) ? type.Name : null;

    /// <summary>For a record that no route answers with, which the framework gives with all its parts in place.</summary>
    public static IOpenApiSchema Register(IOpenApiSchema found, OpenApiDocument document)
    {
        if (found is not OpenApiSchema schema)
        {
            return found;
        }

        schema.Properties = schema.Properties?.ToDictionary(field => field.Key, field => Register(field.Value, document));
        schema.Items = schema.Items is { } items ? Register(items, document) : null;
        if (Note(schema, NameNote) is not { Length: > 0 } name)
        {
            return schema;
        }

        document.AddComponent<IOpenApiSchema>(name, schema);
        return new OpenApiSchemaReference(name, document) { Description = Note(schema, DescriptionNote) };
    }

    public Task TransformAsync(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancellationToken)
    {
        var (info, field) = (context.JsonTypeInfo, context.JsonPropertyInfo);
        var type = Nullable.GetUnderlyingType(info.Type) ?? info.Type;
        var isNamed = NameOf(info) is not null;
        schema.Format = type == typeof(int) || type == typeof(double) ? null : schema.Format;
        schema.Default = null;
        schema.Description = isNamed ? comments.Value.Of(type) : null;
        if (type.IsEnum)
        {
            var values = type.GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(value => (Name: (string)JsonSerializer.SerializeToNode(value.GetValue(null), type, WireJson.Options)!, Means: comments.Value.Of(value)))
                .ToList();
            var meanings = string.Join('\n', values.Where(value => value.Means is not null).Select(value => $"- `{value.Name}`: {value.Means}"));
            (schema.Type, schema.Enum) = (JsonSchemaType.String, [.. values.Select(value => (JsonNode)value.Name)]);
            schema.Description = meanings.Length > 0 ? $"{schema.Description}\n\n{meanings}".Trim() : schema.Description;
        }
        else if (info.Kind == JsonTypeInfoKind.Object)
        {
            schema.Required = info.Properties.Where(part => part.Get is not null && IsAlwaysWritten(part)).Select(part => part.Name).ToHashSet();
        }

        if (field?.AttributeProvider is MemberInfo member)
        {
            if (LeftOut(field) != JsonIgnoreCondition.Never)
            {
                schema.Type &= ~JsonSchemaType.Null;
                schema.Metadata?.Remove(NullableNote);
            }

            if (isNamed)
            {
                schema.Metadata![DescriptionNote] = comments.Value.Of(member)!;
            }
            else
            {
                schema.Description = comments.Value.Of(member);
            }
        }

        return Task.CompletedTask;
    }

    private static string? Note(OpenApiSchema schema, string key) => schema.Metadata?.TryGetValue(key, out var note) == true ? note as string : null;

    private static JsonIgnoreCondition? LeftOut(JsonPropertyInfo field) =>
        ((MemberInfo)field.AttributeProvider!).GetCustomAttribute<JsonIgnoreAttribute>()?.Condition;

    // Of a generic pair, the compiler cannot say whether the parts may be null. Ours never are.
    private static bool IsAlwaysWritten(JsonPropertyInfo field) => LeftOut(field) == JsonIgnoreCondition.Never
        || ((!field.IsGetNullable || field.DeclaringType.IsGenericType) && LeftOut(field) != JsonIgnoreCondition.WhenWritingDefault);
}
