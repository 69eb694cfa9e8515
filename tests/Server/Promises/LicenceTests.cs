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
            var manifest = XDocument.Load(Directory.GetFiles(Path.Combine(Checkout.Packages, (string)package.Value!["path"]!), "*.nuspec").Single());
            var declared = manifest.Descendants().Single(element => element.Name.LocalName == "license").Value;
            Assert.Equal((name, declared), (name, documented.Find(row => FileSystemName.MatchesSimpleExpression(row.Pattern, name)).Licence));
        });
    }
}
