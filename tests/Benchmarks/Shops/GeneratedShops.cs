using PetNMA.Shared.Plans;
using PetNMA.Shared.Shops;
using PetNMA.Simulation;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Shops;

internal enum ShopFamily
{
    /// <summary>One machine at each step, visited in any order.</summary>
    Classic,

    /// <summary>Every job visits the first half of the machines before the second.</summary>
    Flow,

    /// <summary>Stations of two or three identical machines.</summary>
    Stations,

    /// <summary>Each operation has up to three machines, at different speeds.</summary>
    Flexible,
}

/// <param name="Steps">Operations in each job, and also the number of machines or stations.</param>
internal sealed record ShopRecipe(ShopFamily Family, int Jobs, int Steps, long Seed = 1)
{
    public bool DueDates { get; init; }

    public bool SetupsAndTransport { get; init; }

    public string Name => $"{Family.ToString().ToLowerInvariant()}-{Jobs}x{Steps}";

    public string Label => SetupsAndTransport ? $"{Name} with setups" : Name;
}

/// <summary>Seeded shops of any size. The options add to a shop, and leave its routes and durations as they are.</summary>
internal static class GeneratedShops
{
    private const int SetupFamilies = 5;

    public static Shop Make(ShopRecipe recipe)
    {
        var random = RandomStream.For(recipe.Seed, recipe.Name);
        var machines = Enumerable.Range(0, recipe.Steps).SelectMany(site => recipe.Family == ShopFamily.Stations
            ? Enumerable.Range(0, 2 + (site % 3 / 2)).Select(twin => new MachineDocument { Id = $"{Site(site)}-{twin + 1}", Station = Site(site) })
            : [new MachineDocument { Id = Site(site) }]).ToList();
        var jobs = Enumerable.Range(0, recipe.Jobs).Select(job => new JobDocument { Id = $"J{job + 1}", Operations = [.. Route().Select(OperationAt)] }).ToList();
        var shop = new ShopDocument { Name = recipe.Name, Machines = machines, Jobs = jobs };
        shop = recipe.DueDates ? WithDueDates(shop, recipe.Seed) : shop;
        return ShopValidator.Validate(recipe.SetupsAndTransport ? WithSetupsAndTransport(shop, recipe) : shop);

        IEnumerable<int> Route() => Enumerable.Range(0, recipe.Steps)
            .OrderBy(site => random.NextUniform() + (recipe.Family == ShopFamily.Flow && 2 * site >= recipe.Steps ? 1 : 0));

        OperationDocument OperationAt(int site)
        {
            var duration = 1 + random.Next(99);
            if (recipe.Family == ShopFamily.Stations)
            {
                return new OperationDocument { Station = Site(site), Duration = duration };
            }

            var durations = new Dictionary<string, double> { [Site(site)] = duration };
            for (var others = recipe.Family == ShopFamily.Flexible ? random.Next(3) : 0; others > 0; others--)
            {
                durations.TryAdd(Site(random.Next(recipe.Steps)), Math.Ceiling(duration * (0.7 + random.NextUniform())));
            }

            return new OperationDocument { Machines = durations };
        }
    }

    public static Problem FromStart(ShopRecipe recipe, ObjectiveKind kind) => FromStart(Make(recipe with { DueDates = true }), kind);

    public static Problem Case(ShopRecipe recipe, ObjectiveKind kind) => Upset(Make(recipe with { DueDates = true }), kind).ToProblem(new Objective(kind));

    public static Problem FromStart(Shop shop, ObjectiveKind kind) => Problem.FromStart(new PetriNet(shop, withFailures: false), new Objective(kind));

    /// <summary>A quarter of the way into the plan, the machine with the most work left fails for a fifth of the makespan.</summary>
    /// <param name="plan">By default that of a short counted search, which is the same on every computer.</param>
    public static ReschedulingCase Upset(Shop shop, ObjectiveKind kind, Schedule? plan = null)
    {
        var brief = new SearchOptions { Clock = TimeProvider.System, Effort = TimeSpan.FromMilliseconds(50) };
        plan ??= Planner.Plan(Policies.Named(Policies.Default), FromStart(shop, kind), brief).Schedule;
        var makespan = plan.Slots.Max(slot => slot.End).Units;
        var at = SimTime.FromUnits(Math.Floor(makespan / 4));
        var busiest = plan.Slots.Where(slot => slot.End > at).GroupBy(slot => slot.Machine).MaxBy(work => work.Sum(slot => (slot.End - slot.Start).Ticks))!.Key;
        return new ReschedulingCase(shop, plan, kind, busiest, at, SimTime.FromUnits(Math.Ceiling(makespan / 5)));
    }

    private static string Site(int site) => $"M{site + 1}";

    /// <summary>A job is due after its own work and a random part of a machine's mean load, so that some are late at every size.</summary>
    private static ShopDocument WithDueDates(ShopDocument shop, long seed)
    {
        var random = RandomStream.For(seed, "due dates");
        var load = shop.Jobs.Sum(Work) / shop.Machines.Count;
        return shop with
        {
            Jobs = [.. shop.Jobs.Select(job => job with { Due = Math.Round(Work(job) + (0.6 * load * random.NextUniform())), Weight = 1 << random.Next(3) })],
        };

        static double Work(JobDocument job) => job.Operations.Sum(operation => operation.Duration ?? operation.Machines!.Values.Min());
    }

    private static ShopDocument WithSetupsAndTransport(ShopDocument shop, ShopRecipe recipe)
    {
        var random = RandomStream.For(recipe.Seed, "setups and transport");
        return shop with
        {
            Jobs = [.. shop.Jobs.Select(job => job with { Family = $"F{random.Next(SetupFamilies)}" })],
            Setups = [.. Pairs(SetupFamilies).Select(pair => new SetupDocument { From = $"F{pair.From}", To = $"F{pair.To}", Duration = 5 + random.Next(20) })],
            Transport = [.. Pairs(recipe.Steps).Select(pair => new TransportDocument { From = Site(pair.From), To = Site(pair.To), Duration = 1 + random.Next(10) })],
        };

        static IEnumerable<(int From, int To)> Pairs(int count) =>
            Enumerable.Range(0, count).SelectMany(from => Enumerable.Range(0, count).Where(to => to != from).Select(to => (from, to)));
    }
}
