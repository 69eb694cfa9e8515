using System.Text;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Benchmarks;

/// <summary>Writes flexible job shop text, with machines counted from 1.</summary>
internal static class FjsWriter
{
    public static IReadOnlyList<string> Write(ShopDocument document, Stream stream)
    {
        var shop = ShopValidator.Validate(document);
        using var text = new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" };
        text.WriteLine(Invariant($"{shop.Jobs.Length} {shop.Machines.Length} {shop.Operations.Average(operation => operation.Alternatives.Length):0.##}"));
        foreach (var job in shop.Jobs)
        {
            var route = job.Route.Select(operation => $"{operation.Alternatives.Length} {string.Join(' ', operation.Alternatives.Select(choice => $"{choice.Machine + 1} {choice.Duration}"))}");
            text.WriteLine($"{job.Route.Length}  {string.Join("  ", route)}");
        }

        if (shop.Machines.All(machine => machine.Setups is null) || !MatricesFit(shop))
        {
            return Losses.Of(document, "fjs", shop.Machines.Any(machine => machine.Setups is not null) ? ShopParts.None : ShopParts.Setups);
        }

        var firstSetups = false;
        foreach (var (position, machine) in shop.Machines.Index())
        {
            var eligible = shop.Operations.Select(operation => operation.PositionOf(position) >= 0).ToList();
            firstSetups |= eligible.Where((can, to) => can && SetupTime(machine.Family, to) > SimTime.Zero).Any();
            text.WriteLine();
            foreach (var (from, before) in shop.Operations.Index())
            {
                text.WriteLine(string.Join(' ', eligible.Select((can, to) => can && eligible[from] ? SetupTime(before.Family, to) : SimTime.Zero)));
            }

            SimTime SetupTime(int family, int to) =>
                shop.Operations[to].Family is not Shop.NoFamily and var next && machine.Setups is { } times ? times.Between(family, next) : SimTime.Zero;
        }

        var notes = Losses.Of(document, "fjs", ShopParts.Setups | (HasFamilyPerOperation(shop) ? ShopParts.Families : ShopParts.None));
        notes.Add("a matrix of setup times for each machine follows the jobs, which not every program reads");
        if (firstSetups)
        {
            notes.Add("lost, since fjs has no place for it: the setup before each machine's first operation");
        }

        return notes;
    }

    private static bool HasFamilyPerOperation(Shop shop) =>
        shop.Operations.Index().All(step => step.Item.Family != Shop.NoFamily && shop.Rules.Families[step.Item.Family] == SetupMatrices.FamilyOf(step.Index));

    /// <summary>Within the limits of the reader.</summary>
    private static bool MatricesFit(Shop shop) =>
        (long)shop.Machines.Length * shop.Operations.Length * shop.Operations.Length <= ShopLimits.SetupCells
        && shop.Operations.SelectMany(operation => operation.Alternatives).CountBy(choice => choice.Machine).Sum(machine => machine.Value * machine.Value) <= ShopLimits.PairEntries;
}
