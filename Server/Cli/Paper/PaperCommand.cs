using System.CommandLine;
using System.CommandLine.Parsing;
using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Simulation.Reproduction;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli.Paper;

internal static class PaperCommand
{
    private const int DefaultSeeds = 5;

    public static Command Create(Terminal terminal)
    {
        var folder = new Option<string?>("--out") { HelpName = "FOLDER", Description = "Write every run and the summaries as CSV, and charts as SVG, to this folder." };
        var shops = new Option<string[]?>("--shops")
        {
            HelpName = "SHOP,...",
            Description = $"Only these of the paper's shops. Default: {string.Join(", ", Study.AllShops)}.",
            AllowMultipleArgumentsPerToken = true,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = ReadShops,
        };
        var seeds = Flags.Number("--seeds", "N", 1, 1000, $"How many times to repeat each experiment, each with the next seed. Default: {DefaultSeeds}.");
        var seed = Flags.Number("--seed", "N", long.MinValue, long.MaxValue, "The first seed. Default: 1.");
        var threads = Flags.Number("--threads", "N", 1, 1024, "How many experiments run at once. It changes no figure. Default: one for each core.");
        var json = new Option<bool>("--json") { Description = "Print the summaries as one line of JSON, in place of tables." };
        var command = new Command("paper", "Repeat the paper's experiments, and print its figures beside ours.") { folder, shops, seeds, seed, threads, json };
        command.SetAction((parsed, cancellation) =>
        {
            var study = new Study(parsed.GetValue(shops) is [_, ..] chosen ? chosen : Study.AllShops, parsed.GetValue(seed) ?? 1, parsed.GetValue(seeds) ?? DefaultSeeds);
            var output = parsed.GetValue(folder) is { } path ? OutputFolder.Open(path, [.. StudyCsv.Files.Keys, .. StudyCharts.Files.Keys]) : null;
            return Task.FromResult(terminal.Interruptibly(
                stop => Run(study, parsed.GetValue(threads) ?? Environment.ProcessorCount, parsed.GetValue(json), output, terminal, stop), cancellation));
        });
        return command;
    }

    private static int Run(Study study, int threads, bool json, OutputFolder? output, Terminal terminal, CancellationToken stop)
    {
        StudyResults results;
        try
        {
            results = ProgressBar.While(terminal, "paper", bar => study.Run(threads, TimeProvider.System, (made, total) => ProgressBar.Count(bar, terminal, made, total, "plans"), stop));
        }
        catch (OperationCanceledException)
        {
            terminal.Say("interrupted: nothing was written; --shops and --seeds make the study shorter");
            return CommandLine.Interrupted;
        }

        terminal.Output.Write(json ? ToJson(results) + Environment.NewLine : StudyReport.Of(results));
        foreach (var (name, render) in StudyCsv.Files.Concat(StudyCharts.Files))
        {
            output?.Write(name, render(results));
        }

        terminal.Say(output is null
            ? "with --out FOLDER it also writes CSV files and charts"
            : $"wrote {StudyCsv.Files.Count} CSV files and {StudyCharts.Files.Count} charts to {output.Path}");
        return 0;
    }

    private static string ToJson(StudyResults results) => JsonSerializer.Serialize(
        new { Seed = results.Study.FirstSeed, results.Study.Seeds, results.Baselines, results.FirstSchedules, results.Reschedules }, WireJson.Options);

    private static string[] ReadShops(ArgumentResult result)
    {
        var names = result.Tokens.SelectMany(token => token.Value.Split(',', StringSplitOptions.TrimEntries)).ToList();
        foreach (var name in names.Except(Study.AllShops, StringComparer.OrdinalIgnoreCase))
        {
            result.AddError($"--shops: {UserText.Quote(name)} is not a shop that the paper prints; choose from {string.Join(", ", Study.AllShops)}");
        }

        return [.. Study.AllShops.Intersect(names, StringComparer.OrdinalIgnoreCase)];
    }
}
