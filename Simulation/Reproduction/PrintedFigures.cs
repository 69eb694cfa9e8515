using System.Globalization;
using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Reproduction;

/// <summary>What the paper prints for one objective.</summary>
internal sealed class PrintedFigures
{
    private readonly Dictionary<string, double?[]> firstSchedules;
    private readonly Dictionary<string, double?[]> reschedules;

    private PrintedFigures(int firstTable, string firstRows, int failureTable, string failureRows, double meanVariation)
    {
        (FirstTable, FailureTable, MeanVariation) = (firstTable, failureTable, meanVariation);
        (firstSchedules, reschedules) = (Read(firstRows), Read(failureRows));
    }

    public int FirstTable { get; }

    public int FailureTable { get; }

    /// <summary>Over all ten shops, and with 1 as the divisor where the first objective is 0.</summary>
    public double MeanVariation { get; }

    public IEnumerable<string> Shops => firstSchedules.Keys;

    private static Dictionary<ObjectiveKind, PrintedFigures> All { get; } = new()
    {
        [ObjectiveKind.Makespan] = new(8, PrintedTables.Table8, 12, PrintedTables.Table12, 4.21),
        [ObjectiveKind.Twt] = new(9, PrintedTables.Table9, 13, PrintedTables.Table13, 69.92),
        [ObjectiveKind.Weighted] = new(10, PrintedTables.Table10, 14, PrintedTables.Table14, 11.18),
    };

    public static PrintedFigures For(ObjectiveKind objective) => All[objective];

    /// <summary>The paper prints no due dates or weights, so a figure that rests on them belongs to another problem than ours.</summary>
    public static bool AreComparable(ObjectiveKind objective, Baseline? baseline = null) =>
        objective == ObjectiveKind.Makespan && baseline is not { ReadsDueDates: true };

    public double? Of(string shop, Baseline baseline) => firstSchedules[shop][Baseline.All.IndexOf(baseline)];

    public Spread Genetic(string shop)
    {
        var row = firstSchedules[shop];
        return new Spread(Best: row[^3]!.Value, Mean: row[^1]!.Value, Worst: row[^2]!.Value);
    }

    public Outcome Rescheduled(string shop, int scenario) =>
        new(reschedules[shop][(2 * scenario) - 2]!.Value, reschedules[shop][(2 * scenario) - 1]!.Value);

    private static Dictionary<string, double?[]> Read(string rows) => rows.Split('\n')
        .Select(row => row.Split(' ', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries))
        .ToDictionary(cells => cells[0], cells => Array.ConvertAll(cells[1..], cell => cell == "-" ? (double?)null : double.Parse(cell, CultureInfo.InvariantCulture)));
}
