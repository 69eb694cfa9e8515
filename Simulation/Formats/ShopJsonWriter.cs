using System.Text;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using PetNMA.Shared;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Writes <c>petnma-shop/1</c> as a person would lay it out: a line for each machine, rule and operation.</summary>
internal static class ShopJsonWriter
{
    private static readonly JsonSerializerOptions Readable = new(WireJson.Options) { Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping };

    public static IReadOnlyList<string> Write(ShopDocument document, Stream stream)
    {
        var members = JsonSerializer.SerializeToNode(document, Readable)!.AsObject()
            .OrderBy(member => member.Key == "jobs" ? 2 : member.Value is JsonArray ? 1 : 0)
            .Select(member => $"  \"{member.Key}\": {(member.Value is JsonArray list ? Lines(list, "  ") : Inline(member.Value!))}");
        stream.Write(Encoding.UTF8.GetBytes($"{{\n{string.Join(",\n", members)}\n}}\n"));
        return [];
    }

    private static string Lines(JsonArray list, string indent) =>
        list.Count == 0 ? "[]" : $"[\n{string.Join(",\n", list.Select(item => $"{indent}  {Inline(item!)}"))}\n{indent}]";

    private static string Inline(JsonNode node) => node switch
    {
        JsonObject members => $"{{{string.Join(", ", members.Select(member => $"{JsonSerializer.Serialize(member.Key, Readable)}: {Member(member.Key, member.Value!)}"))}}}",
        JsonArray items => $"[{string.Join(", ", items.Select(item => Inline(item!)))}]",
        _ => node.ToJsonString(Readable),
    };

    private static string Member(string name, JsonNode value) => name == "operations" && value is JsonArray route ? Lines(route, "    ") : Inline(value);
}
