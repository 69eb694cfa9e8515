using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>
/// The setup times that may follow a flexible shop's jobs: a square matrix for each machine, from the row's operation
/// to the column's, with operations numbered through all jobs.
/// </summary>
internal static class SetupMatrices
{
    public static string FamilyOf(int operation) => FormattableString.Invariant($"O{operation + 1}");

    /// <summary>Whether the lines after the jobs are meant as matrices, even if damaged. A further job would not fit so often.</summary>
    public static bool Resemble(List<NumberLine> rest, int operations) =>
        operations > 0 && rest.Count >= operations && 2 * rest.Count(line => line.Numbers.Length == operations) >= rest.Count;

    public static void Check(List<NumberLine> rows, int machines, int operations, InputErrors errors)
    {
        foreach (var row in rows.Where(row => row.Numbers.Length != operations))
        {
            errors.Add(row.Place, $"this row of setup times has {row.Numbers.Length} numbers, but the shop has {operations} operations");
        }

        if (rows.Count != (long)machines * operations)
        {
            errors.Add(rows[0].Place, $"setup times follow the jobs, in {rows.Count} rows; a matrix for each of {machines} machines needs {(long)machines * operations}");
        }
    }

    /// <summary>Only the times that can come about: between two different operations that the machine can do.</summary>
    public static List<(SetupDocument Entry, NumberLine Line)> Read(List<NumberLine> rows, List<(int Machine, double Time)[]> operations, int firstMachine)
    {
        var entries = new List<(SetupDocument, NumberLine)>();
        if (rows.Count == 0)
        {
            return entries;
        }

        var families = Enumerable.Range(0, operations.Count).Select(FamilyOf).ToList();
        var eligible = operations.Index().SelectMany(operation => operation.Item.Select(choice => (Machine: choice.Machine - firstMachine, operation.Index)));
        foreach (var machine in eligible.GroupBy(pair => pair.Machine, pair => pair.Index).OrderBy(machine => machine.Key))
        {
            var id = NumberedShop.MachineId(machine.Key);
            foreach (var from in machine)
            {
                var row = rows[(machine.Key * operations.Count) + from];
                entries.AddRange(machine.Where(to => to != from && row.Numbers[to] != 0)
                    .Select(to => (new SetupDocument { Machine = id, From = families[from], To = families[to], Duration = row.Numbers[to] }, row)));
                if (entries.Count > ShopLimits.PairEntries)
                {
                    throw InputErrors.TooMany(row.Place, "setup entries", ShopLimits.PairEntries);
                }
            }
        }

        return entries;
    }
}
