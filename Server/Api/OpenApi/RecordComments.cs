using System.Reflection;
using System.Text.Json;
using System.Xml.Linq;
using PetNMA.Shared;

namespace PetNMA.Server.Api.OpenApi;

/// <summary>The summaries of the shared records, as Markdown, so that a field is described in one place.</summary>
internal sealed class RecordComments
{
    private readonly ILookup<string?, XElement> members = XDocument.Load(Path.Combine(AppContext.BaseDirectory, $"{typeof(WireJson).Assembly.GetName().Name}.xml"), LoadOptions.PreserveWhitespace)
        .Descendants("member").ToLookup(member => (string?)member.Attribute("name"));

    public string? Of(MemberInfo member) => Summary(member is Type type ? $"T:{NameOf(type)}" : $"{(member is FieldInfo ? 'F' : 'P')}:{NameOf(member.DeclaringType!)}.{member.Name}");

    private static string? NameOf(Type type) => type.FullName?.Replace('+', '.');

    private static string Markdown(XNode node) => node switch
    {
        XText text => text.Value,
        XElement { IsEmpty: true, FirstAttribute.Value: var target } => $"`{JsonNamingPolicy.CamelCase.ConvertName(target.Split('.')[^1])}`",
        XElement code => $"`{code.Value}`",
        _ => "",
    };

    private string? Summary(string? name) => members[name].FirstOrDefault() switch
    {
        { } member when member.Element("summary") is { } summary =>
            string.Join(' ', string.Concat(summary.Nodes().Select(Markdown)).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)),
        { } member when member.Element("inheritdoc") is { } other => Summary((string?)other.Attribute("cref")),
        _ => null,
    };
}
