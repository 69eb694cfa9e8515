using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Benchmarks.Search;

/// <summary>How right shift against memetic goes on the workshop over many seeds, by the mean time between failures.</summary>
internal static class RaceOdds
{
    private const int Seeds = 100;

    private static readonly SearchOptions Search = new() { Clock = TimeProvider.System, Effort = TimeSpan.FromSeconds(0.01), Threads = 1 };

    public static void Run()
    {
        var shop = BuiltInShops.Load("workshop");
        var calm = new RunSetup(shop, new RunSettings(), new FailureSettings());
        var firstPlan = Planner.Plan(calm.Policy, calm.FirstSearch.Problem, Search with { Effort = TimeSpan.FromSeconds(0.25) }, CancellationToken.None).Schedule;
        MarkdownTable.Print(
            ["MTBF", "Memetic wins", "Ties", "Right shift wins", "Lead, 10%", "Median", "90%", "Failures, median", "Last end, median", "90%"],
            new[] { 800, 400, 300, 200 }.Select(Row));

        IEnumerable<string> Row(int mtbf)
        {
            var races = Enumerable.Range(1, Seeds).Select(seed => (Shift: Play("right-shift", seed, mtbf), Memetic: Play("memetic", seed, mtbf))).ToList();
            var leads = races.ConvertAll(race => race.Shift.Totals.Makespan - race.Memetic.Totals.Makespan);
            var ends = races.ConvertAll(race => Math.Max(race.Shift.Totals.Makespan, race.Memetic.Totals.Makespan));
            double[] figures =
            [
                mtbf, leads.Count(lead => lead > 0), leads.Count(lead => lead == 0), leads.Count(lead => lead < 0), Percentile(leads, 10), Percentile(leads, 50), Percentile(leads, 90),
                Percentile(races.ConvertAll(race => (double)race.Shift.FaultLog.Count), 50), Percentile(ends, 50), Percentile(ends, 90),
            ];
            return figures.Select(figure => $"{figure:0}");
        }

        Run Play(string policy, long seed, double mtbf)
        {
            var run = new Run(new RunSetup(shop, new RunSettings { Algorithm = policy, Seed = seed }, new FailureSettings { Mtbf = mtbf }), firstPlan);
            VirtualRun.Finish(run, Search);
            return run;
        }
    }

    private static double Percentile(List<double> values, int percent) => values.Order().ElementAt(values.Count * percent / 100);
}
