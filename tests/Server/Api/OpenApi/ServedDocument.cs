using System.Reflection;
using System.Text.Json;
using System.Text.Json.Nodes;
using Json.Schema;

namespace PetNMA.Server.Tests.Api.OpenApi;

/// <summary>The OpenAPI document that a real server gives, with a validator for its schemas.</summary>
public sealed class ServedDocument : IAsyncLifetime
{
    private JsonSchema schemas = null!;

    public static string Docs { get; } = typeof(ServedDocument).Assembly.GetCustomAttributes<AssemblyMetadataAttribute>().Single(entry => entry.Key == "Docs").Value!;

    public string Text { get; private set; } = "";

    public JsonNode Root { get; private set; } = null!;

    /// <summary>By method and path, as in <c>GET /api/v1/runs</c>.</summary>
    public Dictionary<string, JsonNode> Operations { get; } = [];

    internal TestHost Host { get; private set; } = null!;

    public static JsonNode? BodyOf(JsonNode operationOrAnswer) => (operationOrAnswer["requestBody"] ?? operationOrAnswer)["content"]?["application/json"]?["schema"];

    public async Task InitializeAsync()
    {
        Host = await TestHost.StartAsync();
        Text = await Host.Http.GetStringAsync("/openapi/v1.json");
        Root = JsonNode.Parse(Text)!;
        foreach (var (path, item) in Root["paths"]!.AsObject())
        {
            item!.AsObject().ToList().ForEach(operation => Operations[$"{operation.Key.ToUpperInvariant()} {path}"] = operation.Value!);
        }

        // The document leaves room for later fields. Here a field that it does not list is an error.
        var definitions = JsonNode.Parse(Root["components"]!["schemas"]!.ToJsonString().Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal))!.AsObject();
        var choices = new JsonObject();
        foreach (var (name, schema) in definitions)
        {
            choices[name] = new JsonObject { ["$ref"] = $"#/$defs/{name}" };
            if (schema!["properties"] is not null)
            {
                schema["additionalProperties"] ??= false;
            }
        }

        schemas = JsonSchema.FromText(
            new JsonObject { ["$schema"] = "https://json-schema.org/draft/2020-12/schema", ["$defs"] = definitions, ["properties"] = choices, ["additionalProperties"] = false }.ToJsonString());
    }

    public async Task DisposeAsync() => await Host.DisposeAsync();

    /// <summary>What a reference points to, or else the node itself.</summary>
    public JsonNode Resolved(JsonNode node) => (string?)node["$ref"] is { } pointer ? pointer.Split('/').Skip(1).Aggregate(Root, (parent, name) => parent[name]!) : node;

    /// <param name="schema">A reference, or an array of one.</param>
    public void AssertFits(JsonNode schema, JsonNode value)
    {
        if (schema["items"] is { } items)
        {
            Assert.NotEmpty(value.AsArray());
            Assert.All(value.AsArray(), item => AssertFits(items, item!));
        }
        else
        {
            AssertFits(((string)schema["$ref"]!).Split('/')[^1], value.ToJsonString());
        }
    }

    public void AssertFits(string name, string json)
    {
        if (!Fits(name, json))
        {
            var errors = Evaluate(name, json, OutputFormat.List).Details!.Where(part => part.Errors is not null).Select(part => $"{part.InstanceLocation}: {string.Join(' ', part.Errors!.Values)}");
            Assert.Fail($"This is no {name}:\n{string.Join('\n', errors.Take(20))}");
        }
    }

    public bool Fits(string name, string json) => Evaluate(name, json, OutputFormat.Flag).IsValid;

    private EvaluationResults Evaluate(string name, string json, OutputFormat format) =>
        schemas.Evaluate(JsonElement.Parse($$"""{"{{name}}": {{json}}}"""), new EvaluationOptions { OutputFormat = format });
}
