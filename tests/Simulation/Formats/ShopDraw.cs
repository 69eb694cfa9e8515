using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Tests.Formats;

/// <summary>Draws small valid shops whose ids hold what formats trip over.</summary>
internal sealed class ShopDraw(int seed)
{
    private static readonly string[] Stems = ["M", "Fräse ", "a:b.", ":", "\"q\" \\", "旋盤", "🔧", "# ", "Job ", "<&>", "operations", "=1+"];
    private static readonly string[] Families = ["Steel", "A", "Light alloy", "Q"];
    private static readonly string[] Units = ["s", "min", "h"];

    private readonly RandomStream random = RandomStream.For(seed, "shop");
    private int named;

    /// <summary>Each job visits some of the workcenters, once each.</summary>
    public ShopDocument OfWorkcenters()
    {
        var centers = Some(1, 4, () => Maybe(Id) is { } station ? Some(1, 3, () => Machine(station)) : [Machine(null)]);
        var setups = centers.Where(_ => Coin()).SelectMany(center => Setups(new() { Station = center[0].Station, Machine = center[0].Station is null ? center[0].Id : null, Duration = 0 }));
        return new ShopDocument
        {
            Machines = [.. centers.SelectMany(center => center)],
            Setups = [.. setups],
            Jobs = Some(1, 4, () => Job([.. centers.OrderBy(_ => random.Next(100)).Take(1 + random.Next(4)).Select(center => At(center[0]))])),
        };
    }

    public ShopDocument Anything()
    {
        var machines = Some(1, 5, () => Machine(Coin() ? "Cell" : null) with
        {
            Shifts = Maybe(Shifts),
            Failures = Maybe(() => new FailuresDocument { Mtbf = 1 + Time(), Counts = Maybe(() => "busy"), Shape = 0.1 + (random.Next(190) / 10.0), RepairMean = 1 + Time(), RepairDeviation = Time() }),
        });
        OperationDocument Anywhere() => Coin() ? At(machines[random.Next(machines.Count)]) : new()
        {
            Machines = machines.Where((_, position) => position == 0 || Coin()).ToDictionary(machine => machine.Id, _ => Time()),
            Family = Family(),
        };

        return new ShopDocument
        {
            Name = Id(),
            TimeUnit = Units[random.Next(Units.Length)],
            Start = "2026-10-24T06:30",
            TimeZone = Maybe(() => "America/Chicago"),
            Machines = machines,
            Jobs = Some(1, 4, () => Job(Some(1, 4, Anywhere)) with { Family = Maybe(Family) }),
            Shifts = Maybe(Shifts),
            Stops = Maybe(() => Some(0, 3, () => new StopDocument(Time(), 1000))),
            Setups = Maybe(() => Setups(new() { Duration = 0 }).Concat(Setups(new() { Machine = machines[0].Id, Duration = 0 })).ToList()),
            Transport = Maybe(() => new List<TransportDocument> { new() { Duration = Time() }, new() { To = machines[0].Station ?? machines[0].Id, Duration = Time() } }),
            Interrupted = Maybe(() => "resume"),
            Variation = Coin() ? random.Next(200) / 100.0 : null,
        };
    }

    private MachineDocument Machine(string? station) => new() { Id = Id(), Station = station, Family = Maybe(Family), Stops = Maybe(() => new List<StopDocument> { new(0, Time()) }) };

    private JobDocument Job(List<OperationDocument> route) => new() { Id = Id(), Release = Time(), Due = Coin() ? Time() : null, Weight = random.Next(50) / 7.0, Operations = route };

    private OperationDocument At(MachineDocument machine) => machine.Station is null
        ? new() { Machines = new Dictionary<string, double> { [machine.Id] = Time() }, Family = Family() }
        : new() { Station = machine.Station, Duration = Time(), Family = Family() };

    private List<SetupDocument> Setups(SetupDocument scope) =>
    [
        scope with { Duration = Time() },
        scope with { To = Family(), Duration = Time() },
        .. from before in Families from after in Families where before != after && Coin() select scope with { From = before, To = after, Duration = Time() },
    ];

    private List<ShiftDocument> Shifts() => Some(0, 2, () => new ShiftDocument(Coin() ? ["mon", "sun"] : ["wed"], $"{random.Next(24):00}:30", $"{random.Next(25):00}:00"));

    private string Id() => $"{Stems[random.Next(Stems.Length)]}{++named}";

    private string Family() => Families[random.Next(Families.Length)];

    private double Time() => random.Next(5) == 0 ? 0 : random.Next(100_000) / 1000.0;

    private bool Coin() => random.Next(2) == 0;

    private T? Maybe<T>(Func<T> draw)
        where T : class => Coin() ? draw() : null;

    private List<T> Some<T>(int least, int most, Func<T> draw) => [.. Enumerable.Range(0, least + random.Next(most - least + 1)).Select(_ => draw())];
}
