using System.Text;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using static PetNMA.Server.Cli.TextTable;

namespace PetNMA.Server.Cli;

/// <summary>A plan for people to read: each machine's work in order, then the totals, which so stay on the screen.</summary>
internal static class PlanReport
{
    public static StringBuilder Of(string name, Shop shop, Objective objective, Plan plan, bool optimal)
    {
        var text = Operations(name, shop, plan);
        AppendTotals(text, objective, plan, optimal);
        return text;
    }

    public static StringBuilder Operations(string name, Shop shop, Plan plan)
    {
        var text = new StringBuilder().AppendLine(
            FormattableString.Invariant(
                $"{UserText.Printable(name)}: {Count(shop.Jobs.Length, "job")}, {Count(shop.Machines.Length, "machine")}, {Count(shop.Operations.Length, "operation")}; times in {shop.TimeUnit.Symbol}"));
        text.AppendTable(
            ["Machine", "Start", "End", "Job", "Index"],
            plan.Operations
                .OrderBy(operation => (shop.FindMachine(operation.Machine), operation.Start, operation.End))
                .Select(operation => new object?[] { operation.Machine, operation.Start, operation.End, operation.Job, operation.Index }));
        return text;
    }

    public static void AppendTotals(StringBuilder text, Objective objective, Plan plan, bool optimal)
    {
        void Line(string label, string value) => text.Append(label.PadRight(26)).AppendLine(value);

        string Figure(double value, ObjectiveKind kind) =>
            Format(value) + (kind != objective.Kind ? "" : optimal ? "  (objective, proven optimal)" : "  (objective)");

        text.AppendLine();
        Line("Makespan", Figure(plan.Makespan, ObjectiveKind.Makespan));
        Line("Total weighted tardiness", Figure(plan.TotalWeightedTardiness, ObjectiveKind.Twt));
        if (objective.Kind == ObjectiveKind.Weighted)
        {
            Line($"Weighted, alpha {Format(objective.Alpha)}", Figure(plan.Objective, ObjectiveKind.Weighted));
        }

        if (plan is { Moved: { } moved, StartShift: { } shift })
        {
            Line("Moved to another machine", Format(moved));
            Line("Start shift", Format(shift));
        }

        Line("Elapsed", $"{Format(plan.ElapsedMs)} ms");
    }

    private static string Count(int count, string thing) => $"{Format(count)} {thing}{(count == 1 ? "" : "s")}";
}
