using System.Text.RegularExpressions;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Benchmarks.Compare;

/// <param name="Path">Of its file, if it has one.</param>
internal sealed record Trial(string Source, string Name, Problem Problem, string? Path = null)
{
    public string Suite => $"{Source}, {ObjectiveNames.Of(Problem.Objective.Kind)}";
}

/// <summary>The shops and cases to compare on.</summary>
internal static partial class Trials
{
    public const string BuiltIn = "built-in";
    public const string Generated = "generated";

    /// <param name="source">One of the two names above, a file, or a folder.</param>
    /// <param name="kind">Null leaves a case its own objective, and gives a shop the makespan.</param>
    public static IEnumerable<Trial> From(string source, ObjectiveKind? kind) => source switch
    {
        BuiltIn => FromBuiltInShops(kind ?? ObjectiveKind.Makespan),
        Generated => FromRecipes(kind),
        _ when File.Exists(source) => [FromFile(source, kind)],
        _ when !Directory.Exists(source) => throw InputErrors.Only(source, $"no such file or folder, and neither {BuiltIn} nor {Generated}"),
        _ => Directory.GetFiles(source).Where(path => !Path.GetFileName(path).StartsWith('.')).Order(StringComparer.Ordinal).ToList() is { Count: > 0 } paths
            ? paths.Select(path => FromFile(path, kind))
            : throw InputErrors.Only(source, "the folder has no files"),
    };

    private static IEnumerable<Trial> FromBuiltInShops(ObjectiveKind kind) =>
        from name in BuiltInShops.Names
        let shop = BuiltInShops.Load(name)
        from trial in new Trial[]
        {
            new("Built-in shops", name, GeneratedShops.FromStart(shop, kind)),
            new("Built-in cases", name, GeneratedShops.Upset(shop, kind).ToProblem(new Objective(kind))),
        }
        select trial;

    private static IEnumerable<Trial> FromRecipes(ObjectiveKind? only)
    {
        ShopRecipe[] shops = [new(ShopFamily.Classic, 15, 15), new(ShopFamily.Flexible, 15, 10)];
        (ShopRecipe Recipe, ObjectiveKind Kind)[] cases =
        [
            (new(ShopFamily.Stations, 30, 10), ObjectiveKind.Makespan),
            (new(ShopFamily.Flexible, 100, 20), ObjectiveKind.Makespan),
            (new(ShopFamily.Stations, 50, 10), ObjectiveKind.Twt),
            (new(ShopFamily.Flexible, 20, 10) { SetupsAndTransport = true }, ObjectiveKind.Twt),
        ];
        return
        [
            .. shops.Select(recipe => new Trial("Generated shops", recipe.Label, GeneratedShops.FromStart(recipe, only ?? ObjectiveKind.Makespan))),
            .. cases.Select(entry => new Trial("Generated cases", entry.Recipe.Label, GeneratedShops.Case(entry.Recipe, only ?? entry.Kind))),
        ];
    }

    private static Trial FromFile(string path, ObjectiveKind? kind)
    {
        using var stream = File.OpenRead(path);
        var isCase = FaultField().IsMatch(InputFile.Read(stream, path).Text);
        stream.Position = 0;
        var problem = isCase && CaseJson.Read(stream, path) is var upset
            ? upset.ToProblem(new Objective(kind ?? upset.Objective ?? ObjectiveKind.Makespan))
            : GeneratedShops.FromStart(ShopFiles.Read(stream, path), kind ?? ObjectiveKind.Makespan);
        var file = new FileInfo(path);
        return new Trial(UserText.Printable(file.Directory!.Name) + (isCase ? " cases" : ""), UserText.Printable(file.Name), problem, file.FullName);
    }

    [GeneratedRegex("""
        "fault"\s*:\s*\{
        """)]
    private static partial Regex FaultField();
}
