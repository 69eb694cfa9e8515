using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests;

/// <summary>Small shops and plans in one line of text for each job.</summary>
internal static class Sketch
{
    /// <summary>Table 2 of the paper.</summary>
    public static Shop WorkedExample { get; } = Shop("M1:6 M3:8|M4:8", "M2:7 M4:5");

    /// <summary>"M1:6 M3:8|M4:9" is 6 on M1, then 8 on M3 or 9 on M4. Jobs are J1, J2, ...; machines are sorted by id.</summary>
    public static Shop Shop(params string[] routes) => ShopValidator.Validate(Document(routes));

    public static ShopDocument Document(params string[] routes)
    {
        JobDocument[] jobs = [.. routes.Select((route, job) => new JobDocument { Id = $"J{job + 1}", Operations = [.. route.Split(' ').Select(Operation)] })];
        var machines = jobs.SelectMany(job => job.Operations).SelectMany(operation => operation.Machines!.Keys).Distinct();
        return new ShopDocument { Machines = [.. machines.Order(StringComparer.Ordinal).Select(id => new MachineDocument { Id = id })], Jobs = jobs };
    }

    /// <summary>"M1@0 M3@6 / M2@0" gives each operation its machine and its start, job after job.</summary>
    public static Schedule Plan(Shop shop, string starts) => Schedule.FromSlots(shop,
    [
        .. starts.Split([' ', '/'], StringSplitOptions.RemoveEmptyEntries).Select(entry => entry.Split('@')).Select((parts, operation) =>
        {
            var (machine, start) = (shop.FindMachine(parts[0])!.Value, At(Number(parts[1])));
            return new Slot(machine, start, start + shop.Operations[operation].DurationOn(machine));
        }),
    ]);

    /// <summary>The reverse of <see cref="Plan"/>.</summary>
    public static string Starts(Shop shop, Schedule plan) => string.Join(
        " / ",
        plan.Slots.Index().GroupBy(entry => shop.JobOf(entry.Index), entry => $"{shop.Machines[entry.Item.Machine].Id}@{entry.Item.Start}")
            .Select(job => string.Join(' ', job)));

    /// <summary>The operations that lie before each job's first open one.</summary>
    public static Func<int, bool> Before(Shop shop, params int[] firstOpen) => operation => operation < firstOpen[shop.JobOf(operation)];

    public static SimTime At(double units) => SimTime.FromUnits(units);

    private static OperationDocument Operation(string choices) =>
        new() { Machines = choices.Split('|').Select(choice => choice.Split(':')).ToDictionary(parts => parts[0], parts => Number(parts[1])) };

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
