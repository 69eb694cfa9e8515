using System.CommandLine;
using System.Text;
using System.Text.Json;
using PetNMA.Shared;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats.Exports;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var shopName = new Argument<string>("SHOP") { Description = Inputs.ShopHelp };
        var command = new Command("simulate", "Play a whole run in virtual time, and print the plan as it was executed.") { shopName };
        var failureFlags = new FailureFlags(command);
        var searchFlags = new SearchFlags(command, defaultSeconds: null);
        var steadinessFlags = new SteadinessFlags(command);
        var exportFlag = new ExportFlag(command);
        var shopFlags = new ShopFlags(command, terminal);
        command.SetAction((parsed, cancellation) =>
        {
            var (name, choices, failures) = (parsed.GetRequiredValue(shopName), searchFlags.Read(parsed), failureFlags.ReadSettings(parsed));
            var (shop, objective) = (shopFlags.Read(parsed, name).Shop, choices.ObjectiveFor());
            var settings = new RunSettings
            {
                Objective = objective.Kind,
                TieBreakers = objective.TieBreakers.IsEmpty ? null : objective.TieBreakers,
                Alpha = objective.Alpha,
                Stability = objective.Stability,
                Algorithm = choices.Algorithm,
                Active = choices.PolicyOptions.Active,
                Parameters = choices.PolicyOptions.Parameters,
                Seed = choices.Options.Seed,
            };
            settings = steadinessFlags.ApplyTo(settings, parsed, terminal);
            var export = exportFlag.Read(parsed, [name]);
            var script = failureFlags.ReadScript(parsed, shop);
            var setup = new RunSetup(shop, settings, failures) { Script = script };
            choices.WarnOfIdleAlpha(terminal, [objective]);
            if (!setup.Failures.IsOn && (failures.G1 ?? failures.G2) is not null)
            {
                terminal.Say("warning: --g1 and --g2 have no effect without --scenario or --mtbf");
            }

            return Task.FromResult(terminal.Interruptibly(stop => Play(name, setup, choices, export, terminal, stop), cancellation));
        });
        return command;
    }

    private static int Play(string name, RunSetup setup, SearchChoices choices, Export export, Terminal terminal, CancellationToken stop)
    {
        var began = choices.Options.Clock.GetTimestamp();
        var run = ProgressBar.While(terminal, Path.GetFileName(name), bar =>
        {
            var progress = bar is null ? null : new RunProgress(bar);
            return VirtualRun.Play(setup, choices.Options with { Progress = progress }, progress is null ? null : progress.Follow, cancellation: stop);
        });
        var history = VirtualRun.History(name, run, choices.Options.Clock.GetElapsedTime(began));
        var plan = history.Plan with { Operations = [.. history.Plan.Operations.Select(operation => operation with { State = null })] };
        terminal.Output.Write(choices.Json ? ToJson(plan, history) + Environment.NewLine : ToTables(name, plan, run).ToString());
        export(() => Timesheet.OfHistory(history));

        // Work that ends at an instant comes before a fault at that instant.
        foreach (var late in setup.Script.Where(failure => failure.At >= run.Now))
        {
            var (machine, at) = (UserText.Quote(run.Shop.Machines[late.Machine].Id), run.Shop.InstantText(late.At));
            terminal.Say($"warning: the fault of {machine} at {at} never happened: the run ended at {run.Shop.InstantText(run.Now)}");
        }

        if (stop.IsCancellationRequested)
        {
            terminal.Say("interrupted: the run went on with the best plan so far, and answered later faults by right shift alone");
        }

        return 0;
    }

    private static string ToJson(Plan plan, RunSnapshot history)
    {
        var json = JsonSerializer.SerializeToNode(plan, WireJson.Options)!;
        json["faults"] = JsonSerializer.SerializeToNode(history.Faults, WireJson.Options);
        json["interrupted"] = JsonSerializer.SerializeToNode(history.Interrupted, WireJson.Options);
        json["activities"] = JsonSerializer.SerializeToNode(history.Activities, WireJson.Options);
        return json.ToJsonString();
    }

    private static StringBuilder ToTables(string name, Plan plan, Run run)
    {
        var text = PlanReport.Operations(name, run.Shop, plan);
        var lost = run.FaultLog.Interrupted.ToDictionary(attempt => attempt.Fault);
        if (run.FaultLog.Count > 0)
        {
            text.AppendTable(["Fault", "Machine", "At", "Repair", "Lost job", "Index", "Begun at"], run.FaultLog.Faults.Select(fault =>
            {
                var attempt = lost.GetValueOrDefault(fault.Id);
                return new object?[] { fault.Id, fault.Machine, fault.At, fault.Repair, attempt?.Job, attempt?.Index, attempt?.Start };
            }));
        }

        text.AppendLine();
        text.AppendFigure("Faults", TextTable.Format(run.FaultLog.Count));
        text.AppendFigure("Objective as first planned", TextTable.Format(run.FirstPlan.Objective));
        text.AppendTotals(run.Setup.Objective, plan, optimal: false);
        return text;
    }

    /// <summary>The bar follows the simulated time, and the words beside it the search under way.</summary>
    private sealed class RunProgress(ProgressBar bar) : IProgress<SearchProgress>
    {
        private double fraction;
        private string stage = "first plan";

        public void Follow(Run run)
        {
            fraction = run.Now.Units / Math.Max(run.Totals.Makespan, 1);
            stage = $"time {TextTable.Format(Math.Floor(run.Now.Units))}, faults {run.FaultLog.Count}";
            bar.Report(fraction, stage);
        }

        public void Report(SearchProgress value) => bar.Report(fraction, $"{stage}, search {(int)(100 * value.Fraction)}%");
    }
}
