using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>The schemas of request bodies: those of <c>requests.json</c>, the shop's own, and the names that this build knows.</summary>
internal static partial class RequestSchemas
{
    public static IEnumerable<KeyValuePair<string, JsonNode?>> Read()
    {
        var shop = JsonNode.Parse(Definition().Replace(Resource("shop.json"), match => $"#/components/schemas/{ShopPart(match.Groups[1].Value)}"))!.AsObject();
        var schemas = JsonNode.Parse(Resource("requests.json").Replace("\"#/", "\"#/components/schemas/", StringComparison.Ordinal))!.AsObject();
        foreach (var (name, part) in shop["$defs"]!.AsObject())
        {
            schemas[ShopPart(name)] = part!.DeepClone();
        }

        shop.Remove("$defs");
        shop.Remove("$schema");
        schemas["Shop"] = shop;
        schemas["BuiltInShop"]!["enum"] = new JsonArray([.. BuiltInShops.Names.Order(StringComparer.Ordinal).Select(name => (JsonNode)name)]);
        schemas["Algorithm"]!["enum"] = new JsonArray([.. Policies.Names.Select(name => (JsonNode)name)]);
        schemas["Algorithm"]!["description"] = string.Join('\n', Policies.Catalog.All.Select(policy => $"- `{policy.Name}`: {policy.Description}."));
        foreach (var (policy, parameter) in Policies.Catalog.All.SelectMany(policy => policy.Parameters.Select(parameter => (policy.Name, parameter))))
        {
            schemas["AlgorithmParameters"]!["properties"]![parameter.Name] = new JsonObject
            {
                ["description"] = $"For `{policy}`. {parameter.Description}.",
                ["type"] = parameter.Whole ? "integer" : "number",
                ["minimum"] = parameter.Least,
                ["maximum"] = parameter.Most,
            };
        }

        return schemas.Select(schema => KeyValuePair.Create(schema.Key, schema.Value?.DeepClone()));
    }

    private static string ShopPart(string name) => $"Shop{char.ToUpperInvariant(name[0])}{name[1..]}";

    private static string Resource(string name)
    {
        using var reader = new StreamReader(typeof(RequestSchemas).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadToEnd();
    }

    [GeneratedRegex(@"#/\$defs/(\w+)")]
    private static partial Regex Definition();
}
