using System.CommandLine;
using System.Text.Json;
using PetNMA.Server.Studies;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Studies;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Studies;
using static System.FormattableString;

namespace PetNMA.Server.Cli.Studies;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var shopName = new Argument<string>("SHOP") { Description = Inputs.ShopHelp };
        var command = new Command("study", "Play many runs of several policies through the same failures, and compare them.") { shopName };
        var studyFlags = new StudyFlags(command);
        var failureFlags = new FailureFlags(command);
        var searchFlags = new SearchFlags(command, defaultSeconds: null);
        var outputFlags = new StudyOutputs(command);
        var shopFlags = new ShopFlags(command, terminal);
        command.SetAction(async (parsed, cancellation) =>
        {
            var (name, choices) = (parsed.GetRequiredValue(shopName), searchFlags.ReadForSeveral(parsed));
            var (reading, objective) = (shopFlags.Read(parsed, name), choices.ObjectiveFor());
            var settings = studyFlags.Read(parsed, searchFlags.NamedAlgorithm(parsed)) with
            {
                Objective = objective.Kind,
                TieBreakers = objective.TieBreakers.IsEmpty ? null : objective.TieBreakers,
                Alpha = objective.Alpha,
                Stability = objective.Stability,
                Seed = choices.Options.Seed,
                Active = choices.PolicyOptions.Active,
                Parameters = choices.PolicyOptions.Parameters,
                Iterations = choices.Options.Iterations,
                TimeLimit = choices.Options.TimeLimit?.TotalSeconds,
                Failures = failureFlags.ReadSettings(parsed),
                Faults =
                [
                    .. failureFlags.ReadScript(parsed, reading.Shop)
                        .Select((fault, index) => new Fault(index + 1, reading.Shop.Machines[fault.Machine].Id, fault.At.Units, fault.Repair.Units)),
                ],
            };
            var files = outputFlags.Read(parsed, name);
            var study = new RunningStudy(new StudySetup(new StudyDescription(reading.Document, settings)));
            choices.WarnOfIdleAlpha(terminal, [objective]);
            Warn(study.Setup, terminal);

            var code = terminal.Interruptibly(stop => ProgressBar.While(terminal, Path.GetFileName(name), bar => Play(study, choices.Options, bar, terminal, stop)), cancellation);
            await terminal.Output.WriteAsync(choices.Json ? JsonSerializer.Serialize(study.Result, WireJson.Options) + Environment.NewLine : StudyTables.Of(study.Result));
            await StudyOutputs.WriteAsync(files, study);
            Conclude(study.Result, terminal);
            return code;
        });
        return command;
    }

    private static int Play(RunningStudy study, SearchOptions options, ProgressBar? bar, Terminal terminal, CancellationToken stop)
    {
        using var replicator = new LocalReplicator(options.Threads, options.Clock);
        study.PlayAsync(replicator, played => ProgressBar.Count(bar, terminal, played, study.Setup.Planned, "replications"), stop).GetAwaiter().GetResult();
        return study.Played == study.Setup.Planned ? 0 : CommandLine.Interrupted;
    }

    private static void Warn(StudySetup study, Terminal terminal)
    {
        if (study.Points.All(point => point.Run is { Failures.IsOn: false, Script.Count: 0, Shop.Rules.Variation: 0, LastOrder: null }))
        {
            terminal.Say("warning: nothing disturbs these runs, so only first plans are compared; give --scenario, --mtbf, --fault, --variation or --load");
        }

        if (study.Settings.TimeLimit is not null)
        {
            terminal.Say("warning: with --time-limit the figures depend on the machine and its load; --iterations makes them repeatable");
        }

        if (study.Points[0].Iterations is not null && !study.Settings.Policies.Any(policy => Contender.Of(policy, study.Settings).Policy.Searches))
        {
            terminal.Say("warning: iterations have no effect, since none of these policies searches");
        }
    }

    private static void Conclude(StudyResult result, Terminal terminal)
    {
        if (result.Failed is [var first, ..])
        {
            terminal.Say(Invariant($"warning: {result.Failed.Count} of the runs failed, and the figures rest on the others. The first: {first.Cause}"));
        }

        if (result.Played < result.Planned)
        {
            terminal.Say(Invariant($"interrupted: the figures rest on {result.Played} of {result.Planned} replications"));
        }
    }
}
