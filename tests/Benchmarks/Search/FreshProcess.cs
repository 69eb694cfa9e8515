using System.Diagnostics;
using System.Text.Json;
using PetNMA.Benchmarks.Shops;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Benchmarks.Search;

/// <summary>Searches in a process of their own, which has compiled and allocated only what a server has at start-up.</summary>
internal static class FreshProcess
{
    public const string Command = "--fresh-process";

    /// <param name="Upset">A case in place of the first schedule.</param>
    public sealed record Order(ShopRecipe Recipe, ObjectiveKind Kind, bool Upset, double Seconds, int Times);

    /// <param name="PeakBytes">Of the whole process, so far.</param>
    public sealed record Report(double Objective, bool Optimal, long Steps, double Milliseconds, long PeakBytes);

    public static Report[] Search(Order order)
    {
        var start = new ProcessStartInfo("dotnet", [typeof(FreshProcess).Assembly.Location, Command, JsonSerializer.Serialize(order)]) { RedirectStandardOutput = true };
        using var process = Process.Start(start)!;
        var answer = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? JsonSerializer.Deserialize<Report[]>(answer)! : throw new InvalidOperationException($"The search of {order.Recipe.Name} failed.");
    }

    public static int Serve(string json)
    {
        var order = JsonSerializer.Deserialize<Order>(json)!;
        WarmUp.Run(TimeProvider.System);
        var problem = GeneratedShops.FromStart(order.Recipe, order.Kind);
        if (order.Upset)
        {
            // A rule makes the plan, since a search would warm this process up.
            var plan = Planner.Plan(Policies.Named("atc"), problem, Searches.Within(order.Seconds)).Schedule;
            problem = GeneratedShops.Upset(problem.Shop, order.Kind, plan).ToProblem(problem.Objective);
        }

        using var self = Process.GetCurrentProcess();
        var reports = Enumerable.Range(0, order.Times).Select(_ =>
        {
            var result = Searches.Run(problem, Searches.Within(order.Seconds));
            self.Refresh();
            return new Report(problem.Totals(result.Schedule).Objective, result.Optimal, result.Steps, result.Elapsed.TotalMilliseconds, self.PeakWorkingSet64);
        }).ToList();
        Console.WriteLine(JsonSerializer.Serialize(reports));
        return 0;
    }
}
