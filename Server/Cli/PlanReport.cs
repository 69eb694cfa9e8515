using System.Globalization;
using System.Text;
using PetNMA.Shared.Plans;
using PetNMA.Simulation;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static PetNMA.Server.Cli.TextTable;

namespace PetNMA.Server.Cli;

/// <summary>A plan for people to read: each machine's work in order, then the totals, which so stay on the screen.</summary>
internal static class PlanReport
{
    public static StringBuilder Of(string name, Shop shop, Objective objective, Plan plan, bool optimal)
    {
        var text = Operations(name, shop, plan).AppendLine();
        text.AppendTotals(objective, plan, optimal);
        return text;
    }

    public static StringBuilder Operations(string name, Shop shop, Plan plan)
    {
        var text = new StringBuilder().AppendLine(
            FormattableString.Invariant(
                $"{UserText.Printable(name)}: {Count(shop.Jobs.Length, "job")}, {Count(shop.Machines.Length, "machine")}, {Count(shop.Operations.Length, "operation")}; times in {shop.TimeUnit.Symbol}"));
        var epoch = shop.Rules.Epoch;
        text.AppendTable(
            ["Machine", "Start", "End", "Job", "Index", .. epoch is null ? [] : new[] { $"Start in {epoch.Zone.Id}", "End" }],
            plan.Operations
                .OrderBy(operation => (shop.FindMachine(operation.Machine), operation.Start, operation.End))
                .Select(object?[] (operation) =>
                    [operation.Machine, operation.Start, operation.End, operation.Job, operation.Index, .. epoch is null ? [] : new[] { Clock(operation.Start), Clock(operation.End) }]));
        return text;

        string? Clock(double time) => epoch!.ClockAt(SimTime.FromUnits(time))?.ToString("ddd yyyy-MM-dd HH:mm", CultureInfo.InvariantCulture);
    }

    public static void AppendFigure(this StringBuilder text, string label, string value) => text.Append(label.PadRight(28)).AppendLine(value);

    public static void AppendTotals(this StringBuilder text, Objective objective, Plan plan, bool optimal)
    {
        string Figure(double value, ObjectiveKind kind) =>
            Format(value) + (kind != objective.Kind ? "" : optimal ? "  (objective, proven optimal)" : "  (objective)");

        text.AppendFigure("Makespan", Figure(plan.Makespan, ObjectiveKind.Makespan));
        text.AppendFigure("Total weighted tardiness", Figure(plan.TotalWeightedTardiness, ObjectiveKind.Twt));
        if (objective.Kind is not (ObjectiveKind.Makespan or ObjectiveKind.Twt))
        {
            var label = objective.Kind switch
            {
                ObjectiveKind.LateJobs => "Weight of late jobs",
                ObjectiveKind.Flow => "Total flow time",
                ObjectiveKind.Setup => "Total setup time",
                _ => $"Weighted, alpha {Format(objective.Alpha)}",
            };
            text.AppendFigure(label, Figure(plan.Objective, objective.Kind));
        }

        if (plan is { Moved: { } moved, StartShift: { } shift })
        {
            text.AppendFigure("Moved to another machine", Format(moved));
            text.AppendFigure("Start shift", Format(shift));
        }

        text.AppendFigure("Elapsed", $"{Format(plan.ElapsedMs)} ms");
    }

    private static string Count(int count, string thing) => $"{Format(count)} {thing}{(count == 1 ? "" : "s")}";
}
