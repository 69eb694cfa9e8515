using System.CommandLine;
using System.Text;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var shop = new Argument<string>("SHOP") { Description = Inputs.ShopHelp };
        var to = Flags.Choice("--to", [.. ShopWriters.All.Select(writer => writer.Name)], "The format to write. Default: told from the extension of --out.");
        var output = new Option<string?>("--out") { HelpName = "PATH", Description = "The file to write; for lekin, PATH.job and PATH.mch. Default: standard output." };
        var command = new Command("convert", "Write a shop in another format, and say what that loses.") { shop, to, output };
        var flags = new ShopFlags(command, terminal);
        command.SetAction(parsed =>
        {
            var path = parsed.GetValue(output);
            var writer = Choose(parsed.GetValue(to), path);
            var document = flags.Read(parsed, parsed.GetRequiredValue(shop)).Document;
            var (files, notes) = (new List<(string Path, byte[] Content)>(), new List<string>());
            foreach (var part in Parts(writer))
            {
                using var content = new MemoryStream();
                notes.AddRange(part.Write(document, content));
                files.Add((path is null || writer.Companion is null ? path ?? "" : Stem(path, writer) + part.Extension, content.ToArray()));
            }

            if (path is null)
            {
                Print([.. files.SelectMany(file => file.Content)], writer, terminal);
            }
            else
            {
                WholeFiles.Write("--out", files);
            }

            notes.ForEach(note => terminal.Say($"note: {note}"));
            return 0;
        });
        return command;
    }

    private static ShopWriter[] Parts(ShopWriter writer) => writer.Companion is { } second ? [writer, second] : [writer];

    private static bool Promises(string? path, ShopWriter writer) => Array.Exists(Parts(writer), part => part.Extension.Equals(Path.GetExtension(path), StringComparison.OrdinalIgnoreCase));

    private static string Stem(string path, ShopWriter writer) => Promises(path, writer) ? Path.ChangeExtension(path, null) : path;

    private static ShopWriter Choose(string? name, string? path) =>
        path is not null && (string.IsNullOrWhiteSpace(Path.GetFileName(path)) || Directory.Exists(path)) ? throw InputErrors.Only("--out", $"{UserText.Quote(path)} is not the name of a file")
        : ShopWriters.All.FirstOrDefault(writer => name is null ? Promises(path, writer) : writer.Name == name)
        ?? throw InputErrors.Only("--to", $"is missing; choose from {string.Join(", ", ShopWriters.All.Select(writer => writer.Name))}");

    private static void Print(byte[] content, ShopWriter writer, Terminal terminal)
    {
        if (terminal.Bytes is { } redirected)
        {
            redirected.Write(content);
            redirected.Flush();
        }
        else
        {
            terminal.Output.Write(writer.IsBinary
                ? throw InputErrors.Only("--out", $"is missing, and {writer.Name} is not text that a terminal can show")
                : Encoding.UTF8.GetString(content).TrimStart('\uFEFF'));
        }
    }
}
