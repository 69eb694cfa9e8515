using System.Text.Json;
using Json.Schema;
using PetNMA.Shared;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class ShopSchemaTests
{
    private static readonly JsonSchema Schema = JsonSchema.FromText(ShopsPage.Schema);

    [Fact]
    public void The_schema_takes_what_the_reader_takes()
    {
        var builtIn = BuiltInShops.Names.Select(name => new StreamReader(typeof(Shop).Assembly.GetManifestResourceStream($"shops/{name}.json")!).ReadToEnd());
        var documented = ShopsPage.Examples.Where(example => example.StartsWith('{') && !ShopsPage.IsCase(example));
        var drawn = Enumerable.Range(1, 20).Select(seed => Write(new ShopDraw(seed).Anything(), "json").Text);

        Assert.All([Cell, Plant, Cell.With("\"due\": 90", "\"due\": null"), .. builtIn, .. documented, .. drawn], text => Assert.Equal((true, true), Verdicts(text)));
    }

    [Theory]
    [InlineData("\"jobs\"", "\"orders\"")]
    [InlineData("\"variation\": 0.1", "\"variation\": 3")]
    [InlineData("\"resume\"", "\"go on\"")]
    [InlineData("Europe/Berlin", "CET")]
    [InlineData("2026-03-27T20:00", "Friday")]
    [InlineData("\"mon\"", "\"monday\"")]
    [InlineData("\"06:00\"", "\"25:00\"")]
    [InlineData("\"from\": 100, ", "")]
    [InlineData("\"from\": 100", "\"from\": -1")]
    [InlineData("\"id\": \"A\"", "\"id\": \" \"")]
    [InlineData("\"shape\": 1.5", "\"shape\": 0")]
    [InlineData("\"counts\"", "\"count\"")]
    [InlineData("{\"duration\": 5}", "{}")]
    [InlineData("\"machine\": \"Mill\"", "\"machine\": \"Mill\", \"station\": \"Turning\"")]
    [InlineData(", \"duration\": 40", "")]
    [InlineData("{\"Mill\": 30}", "{}")]
    [InlineData("{\"Mill\": 30}", "{\"Mill\": \"30\"}")]
    [InlineData("{\"Mill\": 30}", "{\"Mill\": 30}, \"duration\": 3")]
    public void Both_refuse_a_bad_file(string old, string replacement) => Assert.Equal((false, false), Verdicts(Plant.With(old, replacement)));

    private static (bool Schema, bool Reader) Verdicts(string text) =>
        (Schema.Evaluate(JsonElement.Parse(text)).IsValid, Record.Exception(() => ReadShop(text, "shop.json")) switch
        {
            null => true,
            RefusalException => false,
            var crash => throw crash,
        });
}
