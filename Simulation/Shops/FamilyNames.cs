namespace PetNMA.Simulation.Shops;

/// <summary>Numbers a shop's families as they are named, and finds the slips that would silently cost a setup its time.</summary>
internal sealed class FamilyNames(ShopCheck check)
{
    // Beyond so many comparisons, only slips of case, spaces and punctuation are looked for.
    private const int MostCompared = 20_000;

    private readonly Dictionary<string, int> numbers = [];
    private readonly List<ShopPlace> firstPlaces = [];
    private readonly HashSet<int> inOperations = [];
    private readonly HashSet<int> inSetups = [];
    private readonly HashSet<(int, int)> toldApart = [];

    public List<string> Names { get; } = [];

    public int OfOperation(string? name, ShopPlace place)
    {
        var family = Number(name, place);
        inOperations.Add(family);
        return family;
    }

    /// <summary>Null for a side that is left out.</summary>
    public (int? From, int? To) OfSetup(string? from, string? to, ShopPlace place)
    {
        var pair = (From: Number(from, place with { Part = "from" }), To: Number(to, place with { Part = "to" }));
        inSetups.Add(pair.From);
        inSetups.Add(pair.To);
        toldApart.Add(pair);
        return (from is null ? null : pair.From, to is null ? null : pair.To);
    }

    public int Number(string? name, ShopPlace place)
    {
        if (name is null)
        {
            return Shop.NoFamily;
        }

        var key = UserText.Canonical(name);
        if (numbers.TryAdd(key, Names.Count))
        {
            check.Report(place, InputValues.CheckId(name));
            Names.Add(name);
            firstPlaces.Add(place);
        }

        return numbers[key];
    }

    /// <summary>A family without operations is fine, since an order may bring one, unless it looks like a slip.</summary>
    public void ReportSlips()
    {
        var used = Names.Where((_, family) => inOperations.Contains(family)).ToList();
        var usedLoosely = used.ToLookup(UserText.Loose);
        var setUpLoosely = Names.Where((_, family) => inSetups.Contains(family)).ToLookup(UserText.Loose);
        var compares = (long)used.Count * (Names.Count - used.Count) <= MostCompared;
        foreach (var (family, name) in Names.Index())
        {
            if (!inOperations.Contains(family))
            {
                var twin = usedLoosely[UserText.Loose(name)].FirstOrDefault() ?? (compares ? UserText.Nearest(name, used) : null);
                Report(family, twin, "no operation has");
            }
            else if (!inSetups.Contains(family))
            {
                Report(family, setUpLoosely[UserText.Loose(name)].FirstOrDefault(twin => inOperations.Contains(numbers[UserText.Canonical(twin)])), "no setup names");
            }
        }
    }

    // A setup from one of the two to the other shows that the user knows them apart.
    private void Report(int family, string? twin, string lack)
    {
        if (twin is not null && numbers[UserText.Canonical(twin)] is var other && !toldApart.Contains((family, other)) && !toldApart.Contains((other, family)))
        {
            check.Report(firstPlaces[family], $"{lack} the family {UserText.Quote(Names[family])}; did you mean {UserText.Quote(twin)}?");
        }
    }
}
