using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>Random small shops. Most times are small whole numbers, so that many things fall on one instant.</summary>
internal static class StormShop
{
    public const double LongestTime = 6;

    private static readonly string[] Families = ["red", "green", "blue"];
    private static readonly string[] Week = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"];

    public static ShopDocument Draw(Random random)
    {
        MachineDocument[] machines =
        [
            .. Enumerable.Range(0, random.Next(1, 6)).Select(machine => new MachineDocument { Id = $"{machine}_M", Station = $"S{random.Next(3)}" }),
        ];
        return new ShopDocument { Machines = machines, Jobs = [.. Enumerable.Range(0, random.Next(1, 7)).Select(job => Job(random, $"J_{job}", machines))] };
    }

    /// <summary>Each constraint is in about half of these. They count in hours, from a day or two before the clocks change.</summary>
    public static ShopDocument DrawConstrained(Random random)
    {
        var shop = Draw(random);
        var (hasSetups, hasShifts, hasStops) = (Half(), Half(), Half());
        JobDocument[] jobs = [.. shop.Jobs.Select(job => hasSetups ? WithFamilies(random, job, Families) : job)];
        var (families, stations) = (FamiliesOf(jobs), shop.Machines.Select(machine => machine.Station).Distinct().ToArray());
        return shop with
        {
            TimeUnit = "h",
            Start = Half() ? "2026-03-28T05:00" : "2026-10-23T21:00",
            TimeZone = "Europe/Berlin",
            Jobs = jobs.Sum(job => job.Operations.Count) % 2 == 0 ? jobs : [.. jobs.Select(WithWaits)],
            Machines =
            [
                .. shop.Machines.Select(machine => machine with
                {
                    Family = hasSetups && Half() ? Any(families) : null,
                    Shifts = hasShifts && Half() ? Shifts(random) : null,
                    Stops = hasStops && Half() ? [Stop(), Stop()] : null,
                    Failures = random.Next(4) == 0 ? new() { Mtbf = LongestTime * 4, Counts = Half() ? "busy" : "clock", Shape = random.Next(1, 3), RepairMean = 3, RepairDeviation = 2 } : null,
                }),
            ],
            Shifts = hasShifts && Half() ? Shifts(random) : null,
            Stops = hasStops && Half() ? [Stop()] : null,
            Setups = hasSetups ? [.. Setups(Half() ? null : shop.Machines[0].Id)] : null,
            Transport = Half() && stations.Length > 1 ? [new() { Duration = Time(random) }, new() { From = stations[0], To = stations[1], Duration = Length(random) }] : null,
            Interrupted = Half() ? "resume" : null,
            Variation = random.Next(3) == 0 ? 0.3 : null,
        };

        bool Half() => random.Next(2) == 0;

        string Any(string[] names) => names[random.Next(names.Length)];

        StopDocument Stop() => random.Next(20) is var from && Half() ? new(from, from + 2) : new(from, Math.Round(from + Length(random), 3));

        // Never 0 between two families, or times alone would not give the order of operations that take no time.
        IEnumerable<SetupDocument> Setups(string? machine) =>
            families.SelectMany(_ => families, (from, to) => new SetupDocument { Machine = machine, From = from, To = to, Duration = Length(random) })
                .Where(entry => entry.From != entry.To && Half())
                .Append(new SetupDocument { Machine = machine, Duration = Length(random) });
    }

    public static string[] FamiliesOf(IEnumerable<JobDocument> jobs) =>
        [.. jobs.SelectMany(job => job.Operations.Select(operation => operation.Family ?? job.Family)).OfType<string>().Distinct()];

    public static JobDocument WithFamilies(Random random, JobDocument job, string[] families) => families.Length == 0 ? job : job with
    {
        Family = families[random.Next(families.Length)],
        Operations = [.. job.Operations.Select(operation => operation with { Family = random.Next(3) == 0 ? families[random.Next(families.Length)] : null })],
    };

    public static JobDocument WithWaits(JobDocument job) =>
        job with { Operations = [.. job.Operations.Select((operation, index) => operation with { Wait = (index + job.Weight) % 3 })] };

    public static double Length(Random random) => Math.Max(Time(random), 0.5);

    public static double Time(Random random) => random.Next(8) switch
    {
        0 => 0,
        1 or 2 => random.Next(1, (int)LongestTime * 1000) / 1000.0,
        _ => random.Next(1, (int)LongestTime + 1),
    };

    public static JobDocument Job(Random random, string id, IReadOnlyList<MachineDocument> machines)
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

    public static ShiftDocument[] Shifts(Random random) => random.Next(3) switch
    {
        0 => [new(Week, "06:00", "10:00"), new(Week, "10:30", "22:00")],
        1 => [new(Week, "22:00", "06:00"), new(Week[..6], "06:00", "14:00")],
        _ => [new(Week[..5], "04:00", "20:00"), new(["sat"], "08:00", "12:00")],
    };

    private static OperationDocument Operation(Random random, IReadOnlyList<MachineDocument> machines) => random.Next(2) == 0
        ? new OperationDocument { Station = machines[random.Next(machines.Count)].Station, Duration = Time(random) }
        : new OperationDocument { Machines = random.GetItems(machines.ToArray(), random.Next(1, 4)).Distinct().ToDictionary(machine => machine.Id, _ => Time(random)) };
}
