using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>Random small shops. Most times are small whole numbers, so that many things fall on one instant.</summary>
internal static class StormShop
{
    public const double LongestTime = 6;

    public static ShopDocument Draw(Random random)
    {
        MachineDocument[] machines =
        [
            .. Enumerable.Range(0, random.Next(1, 6)).Select(machine => new MachineDocument { Id = $"{machine}_M", Station = $"S{random.Next(3)}" }),
        ];
        return new ShopDocument { Machines = machines, Jobs = [.. Enumerable.Range(0, random.Next(1, 7)).Select(job => Job(random, $"J_{job}", machines))] };
    }

    public static double Time(Random random) => random.Next(8) switch
    {
        0 => 0,
        1 or 2 => random.Next(1, (int)LongestTime * 1000) / 1000.0,
        _ => random.Next(1, (int)LongestTime + 1),
    };

    private static JobDocument Job(Random random, string id, MachineDocument[] machines)
    {
        List<OperationDocument> route = [Operation(random, machines)];
        for (var more = random.Next(5); more > 0; more--)
        {
            route.Add(random.Next(5) == 0 ? route[^1] : Operation(random, machines));
        }

        return new JobDocument
        {
            Id = id,
            Release = random.Next(3) == 0 ? Time(random) : 0,
            Due = random.Next(4) == 0 ? null : random.Next(25),
            Weight = random.Next(7) / 2.0,
            Operations = route,
        };
    }

    private static OperationDocument Operation(Random random, MachineDocument[] machines) => random.Next(2) == 0
        ? new OperationDocument { Station = machines[random.Next(machines.Length)].Station, Duration = Time(random) }
        : new OperationDocument { Machines = random.GetItems(machines, random.Next(1, 4)).Distinct().ToDictionary(machine => machine.Id, _ => Time(random)) };
}
