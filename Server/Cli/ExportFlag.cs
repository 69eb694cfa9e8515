using System.CommandLine;
using PetNMA.Simulation.Formats.Exports;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

/// <summary>Writes the files that were asked for. The timesheet is only made if there are any.</summary>
internal delegate void Export(Func<Timesheet> sheet);

/// <summary>The option that also writes a plan to files. Their names are checked before any time is spent on a search.</summary>
internal sealed class ExportFlag
{
    private const string Name = "--out";

    private readonly Option<string[]> paths = new(Name) { HelpName = "FILE", Description = "Also write it as dispatch lists (.csv, .xlsx) or as a Gantt (.svg). Repeatable." };

    public ExportFlag(Command command) => command.Add(paths);

    public Export Read(ParseResult parsed, IReadOnlyList<string> inputs)
    {
        var files = (parsed.GetValue(paths) ?? []).Select(path => (Path: path, Format: Check(path, inputs))).ToList();
        return sheet =>
        {
            foreach (var (path, format) in files)
            {
                try
                {
                    File.WriteAllBytes(path, format.Write(sheet()));
                }
                catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
                {
                    throw InputErrors.Only(path, $"cannot be written: {failure.Message}");
                }
            }
        };
    }

    /// <summary>Refuses a path that cannot take a new file, or that is the input's.</summary>
    public static void RequirePlace(string option, string path, string input)
    {
        var cause = string.IsNullOrWhiteSpace(path) || Directory.Exists(path) ? "is not a file's name"
            : File.Exists(input) && Path.GetFullPath(input) == Path.GetFullPath(path) ? "would overwrite the input"
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "is in a folder that does not exist"
            : null;
        if (cause is not null)
        {
            throw InputErrors.Only(option, $"{UserText.Quote(path)} {cause}");
        }
    }

    private static ExportFormat Check(string path, IReadOnlyList<string> inputs)
    {
        var format = ExportFormat.Named(Path.GetExtension(path).TrimStart('.'), Name);
        RequirePlace(Name, path, inputs is [var input] ? input : throw InputErrors.Only(Name, $"{UserText.Quote(path)} holds one plan, so name one input"));
        return format;
    }
}
