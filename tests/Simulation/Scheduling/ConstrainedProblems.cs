using System.Collections.Immutable;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>
/// <see cref="RandomProblems"/> with each mix of setups, transport and breaks, and some pins. Setups and trips are
/// drawn pair by pair, so many break the triangle inequality.
/// </summary>
internal static class ConstrainedProblems
{
    private const int Families = 3;

    /// <summary>A first schedule for an even seed, and the rest of a plan after a fault for an odd one.</summary>
    public static Problem Any(int seed, int jobs, int maxSteps, int machines, bool breaks = true)
    {
        var first = First(seed, jobs, maxSteps, machines, breaks);
        var (problem, random) = (seed % 2 == 0 ? first : RandomProblems.AfterFault(first, seed), new Random(seed));
        var pinned = Enumerable.Range(0, problem.Shop.Operations.Length).Where(operation => problem.IsOpen(operation) && random.Next(8) == 0);
        return problem with
        {
            Pins = pinned.ToImmutableDictionary(
                operation => operation, operation => problem.Current?.Slots[operation].Machine ?? problem.Shop.Operations[operation].Alternatives[^1].Machine),
        };
    }

    public static Problem First(int seed, int jobs, int maxSteps, int machines, bool breaks = true)
    {
        var (plain, random) = (RandomProblems.First(seed, jobs, maxSteps, machines), new Random(seed + 1000));
        var unit = seed % 5 == 0 ? 9_999_999_999 : 1000;
        var mix = 1 + random.Next(breaks ? 7 : 3);
        var shop = new Shop(
            "constrained",
            TimeUnit.Minute,
            [.. plain.Shop.Machines.Select(Constrain)],
            [.. plain.Shop.Jobs.Select(job => job with { Route = [.. job.Route.Select(operation => operation with { Family = random.Next(Families) })] })],
            new ShopRules { Families = ["a", "b", "c"], Transport = (mix & 2) == 0 ? null : new([.. Enumerable.Range(0, machines)], (_, _) => Time(7)) });
        return Problem.FromStart(new PetriNet(shop), plain.Objective);

        Machine Constrain(Machine machine) => machine with
        {
            Family = random.Next(Shop.NoFamily, Families),
            Setups = (mix & 1) == 0 || random.Next(5) == 0 ? null : new SetupTimes(Families, (_, _) => Time(random.Next(2) == 0 ? 3 : 15)),
            Calendar = (mix & 4) == 0 ? Calendar.Always : new Calendar(unit == 1000 && random.Next(3) == 0 ? Shifts() : null, [.. Enumerable.Range(0, random.Next(4)).Select(_ => Stop())]),
        };

        // Eight hours on each weekday, with an hour as the unit.
        WeeklyShifts Shifts() => new(
            [.. Enumerable.Range(1, 5).Select(day => new Shift((DayOfWeek)day, TimeSpan.FromHours(6), TimeSpan.FromHours(14)))],
            Epoch.AtLocal(new DateTime(2026, 1, 5), TimeZoneInfo.Utc, secondsPerUnit: 3600));

        Interval Stop()
        {
            var start = Time(jobs * maxSteps * 4);
            return new Interval(start, start + Time(10));
        }

        SimTime Time(int most) => new(random.Next(most) * (long)unit);
    }
}
