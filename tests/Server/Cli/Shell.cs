using System.Text.Json;
using PetNMA.Server.Cli;
using PetNMA.Shared;
using PetNMA.Shared.Plans;

namespace PetNMA.Server.Tests.Cli;

/// <summary>Runs <c>petnma</c> inside the test's process, with a scratch folder for its files.</summary>
internal sealed class Shell : IDisposable
{
    /// <summary>Table 2 of the paper. Job 1 alone needs 6 + 8, and job 2 fits beside it, so the best makespan is 14.</summary>
    public const string WorkedExample = """
        { "machines": [{"id": "M1"}, {"id": "M2"}, {"id": "M3"}, {"id": "M4"}],
          "jobs": [ {"id": "J1", "due": 10, "weight": 3, "operations": [{"machines": {"M1": 6}}, {"machines": {"M3": 8, "M4": 8}}]},
                    {"id": "J2", "operations": [{"machines": {"M2": 7}}, {"machines": {"M4": 5}}]} ] }
        """;

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("petnma-cli-");

    public static Task<Outcome> Run(params string[] arguments) => Run(arguments, showsProgress: false, CancellationToken.None);

    public static async Task<Outcome> Run(string[] arguments, bool showsProgress, CancellationToken cancellation)
    {
        using StringWriter output = new() { NewLine = "\n" }, error = new() { NewLine = "\n" };
        var code = await CommandLine.RunAsync(arguments, new Terminal(output, error) { ShowsProgress = showsProgress }, cancellation);
        return new Outcome(code, output.ToString().ReplaceLineEndings("\n"), error.ToString());
    }

    public string Write(string name, string text)
    {
        var path = Path.Combine(folder.FullName, name);
        File.WriteAllText(path, text);
        return path;
    }

    public void Dispose() => folder.Delete(recursive: true);
}

internal sealed record Outcome(int Code, string Output, string Error)
{
    public Plan[] Plans => [.. Output.TrimEnd().Split('\n').Select(line => JsonSerializer.Deserialize<Plan>(line, WireJson.Options)!)];

    public Plan Plan => Code == 0 ? Assert.Single(Plans) : throw new InvalidOperationException(Error);

    public T[] List<T>(string field) => JsonElement.Parse(Output).GetProperty(field).Deserialize<T[]>(WireJson.Options)!;

    public void AssertRefused(string expected)
    {
        Assert.Equal((2, ""), (Code, Output));
        Assert.Contains(expected, Error);
    }
}
