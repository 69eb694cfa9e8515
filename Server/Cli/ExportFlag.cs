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

    private static ExportFormat Check(string path, IReadOnlyList<string> inputs)
    {
        var format = ExportFormat.Named(Path.GetExtension(path).TrimStart('.'), Name);
        var cause = inputs is not [var input] ? "holds one plan, so name one input"
            : File.Exists(input) && Path.GetFullPath(input) == Path.GetFullPath(path) ? "would overwrite the input"
            : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? "is in a folder that does not exist"
            : null;
        return cause is null ? format : throw InputErrors.Only(Name, $"{UserText.Quote(path)} {cause}");
    }
}
