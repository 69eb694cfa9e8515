using System.CommandLine;
using PetNMA.Server.Studies;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli.Studies;

/// <summary>The options that write a study to files. Their names are checked before any time is spent.</summary>
internal sealed class StudyOutputs
{
    private static readonly StudyFile[] ByEnding = [StudyFile.Report, StudyFile.Summary, StudyFile.Json];

    private readonly Option<string[]> paths = new("--out") { HelpName = "FILE", Description = "Also write the figures as a report with plots (.html), as .csv or as .json. Repeatable." };
    private readonly Option<string?> runs = new("--out-runs") { HelpName = "FILE", Description = "Also write every single run, with its seed, as CSV." };

    public StudyOutputs(Command command)
    {
        command.Add(paths);
        command.Add(runs);
    }

    public static async Task WriteAsync(List<(string Option, string Path, StudyFile Format)> files, RunningStudy study)
    {
        foreach (var (option, path, format) in files)
        {
            WholeFiles.Write(option, [(path, await format.WriteAsync(study))]);
        }
    }

    public List<(string Option, string Path, StudyFile Format)> Read(ParseResult parsed, string input)
    {
        var files = (parsed.GetValue(paths) ?? []).Select(path => (Option: paths.Name, Path: path, Format: FormatOf(path))).ToList();
        if (parsed.GetValue(runs) is { } file)
        {
            files.Add((runs.Name, file, StudyFile.Runs));
        }

        var taken = new HashSet<string>();
        foreach (var (option, path, _) in files)
        {
            ExportFlag.RequirePlace(option, path, input);
            if (!taken.Add(Path.GetFullPath(path)))
            {
                throw InputErrors.Only(option, $"{UserText.Quote(path)} is named twice");
            }
        }

        return files;
    }

    private StudyFile FormatOf(string path) =>
        Array.Find(ByEnding, format => Path.GetExtension(format.Name).Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase))
        ?? throw InputErrors.Only(paths.Name, $"{UserText.Quote(path)} does not end in .html, .csv or .json");
}
