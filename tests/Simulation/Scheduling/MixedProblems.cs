using PetNMA.Shared.Plans;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling;

/// <summary>
/// Seeded problems that go through every mix of <see cref="ShopFeatures"/>, first plans and faults, under every objective. The seed mixes
/// the features up to waits, and the caller names the others.
/// </summary>
internal static class MixedProblems
{
    private const int Mixes = 2 * (int)ShopFeatures.Waits;

    /// <summary>So many seeds meet each mix as a first plan and after a fault.</summary>
    public static int Round => 2 * Mixes;

    /// <summary>Every mix of the features that the seed leaves out.</summary>
    public static IEnumerable<ShopFeatures> FurtherMixes =>
        Enumerable.Range(1, (2 * (int)Enum.GetValues<ShopFeatures>().Max() / Mixes) - 1).Select(mix => (ShopFeatures)(mix * Mixes));

    /// <param name="levels">How many objectives its list has.</param>
    public static Problem Any(int seed, int jobs, int maxSteps, int machines, int levels = 1, ShopFeatures further = ShopFeatures.None)
    {
        var (plain, mix, random) = (RandomProblems.First(seed, jobs, maxSteps, machines).Shop, (ShopFeatures)(seed / 2 % Mixes), new Random(seed + 2000));
        var unit = seed % 5 == 0 ? 9_999_999_999 : 1000;
        var shop = new Shop(
            "mixed",
            TimeUnit.Minute,
            [.. plain.Machines.Select(WithFeatures)],
            [.. plain.Jobs.Select((job, number) => job with { Route = [.. job.Route.Select((step, index) => StepWithFeatures(step, number, index))] })],
            new ShopRules { Families = ["a", "b", "c"], Transport = mix.HasFlag(ShopFeatures.Transport) ? Trips() : null });
        shop = further == ShopFeatures.None ? shop : FurtherFeatures.Add(shop, further, new Random(seed + 3000), unit);
        var kinds = Enum.GetValues<ObjectiveKind>();
        random.Shuffle(kinds);
        var first = Problem.FromStart(new PetriNet(shop), new Objective(kinds[0], Alpha: 0.3) { TieBreakers = [.. kinds[1..levels]] });
        return seed % 2 == 0 ? first : RandomProblems.AfterFault(first, seed);

        Machine WithFeatures(Machine machine) => machine with
        {
            Setups = mix.HasFlag(ShopFeatures.Setups) ? new SetupTimes(3, (_, _) => Time(9)) : null,
            Calendar = mix.HasFlag(ShopFeatures.Calendars)
                ? new Calendar(null, [.. Enumerable.Range(0, 3).Select(_ => Stop(Time(jobs * maxSteps * 4)))])
                : Calendar.Always,
        };

        // A job may need a later one, so the operations' numbers are not in the order of their links.
        Operation StepWithFeatures(Operation step, int job, int index) => step with
        {
            Family = random.Next(3),
            Wait = mix.HasFlag(ShopFeatures.Waits) ? Time(8) : SimTime.Zero,
            After = mix.HasFlag(ShopFeatures.Branches) ? [.. Enumerable.Range(0, index).Where(_ => random.Next(2) == 0)] : null,
            Needs = mix.HasFlag(ShopFeatures.Branches) && job + 1 < jobs && random.Next(5) == 0 ? [plain.Jobs[random.Next(job + 1, jobs)].Id] : [],
        };

        TransportTimes Trips() => new([.. Enumerable.Range(0, machines)], (_, _) => Time(7));

        Interval Stop(SimTime start) => new(start, start + Time(10));

        SimTime Time(int most) => new(random.Next(most) * (long)unit);
    }
}
