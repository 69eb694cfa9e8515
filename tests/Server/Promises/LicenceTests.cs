using System.IO.Enumeration;
using System.Text.Json.Nodes;
using System.Xml.Linq;

namespace PetNMA.Server.Tests.Promises;

public sealed class LicenceTests
{
    [Fact]
    public void Every_package_of_the_server_is_in_the_docs_with_the_licence_that_it_declares()
    {
        var documented = (
            from line in File.ReadLines(Checkout.PathOf("docs/licences.md"))
            where line.StartsWith("| `", StringComparison.Ordinal)
            let cells = line.Split('|', StringSplitOptions.TrimEntries)
            from pattern in cells[1].Split(',')
            select (Pattern: pattern.Trim(' ', '`'), Licence: cells[2])).ToList();
        var libraries = JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "Server.deps.json")))!["libraries"]!.AsObject();
        var packages = libraries.Where(library => (string?)library.Value!["type"] == "package").ToList();

        Assert.NotEmpty(packages);
        Assert.All(packages, package =>
        {
            var name = package.Key.Split('/')[0];
            var declared = LicenceOf(Path.Combine(Checkout.Packages, (string)package.Value!["path"]!));
            Assert.Equal((name, declared), (name, documented.Find(row => FileSystemName.MatchesSimpleExpression(row.Pattern, name)).Licence));
        });
    }

    /// <summary>A package gives its licence's short name, or a file with its text.</summary>
    private static string LicenceOf(string folder)
    {
        var licence = XDocument.Load(Directory.GetFiles(folder, "*.nuspec").Single()).Descendants().Single(element => element.Name.LocalName == "license");
        var isMitText = (string?)licence.Attribute("type") == "file" && File.ReadLines(Path.Combine(folder, licence.Value)).First().Contains("MIT License", StringComparison.Ordinal);
        return isMitText ? "MIT" : licence.Value;
    }
}
