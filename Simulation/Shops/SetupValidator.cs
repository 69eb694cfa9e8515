using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>Turns a shop's setup entries into tables. A machine's own entries count first, then its station's, then the shop's.</summary>
internal sealed class SetupValidator
{
    private const string Field = "setups";

    private readonly ShopCheck check;
    private readonly FamilyNames families;
    private readonly Dictionary<(int? Machine, string? Station), PairRules> scopes = [];
    private readonly Dictionary<PairRules, int> kinds = [];
    private readonly Dictionary<string, SetupTimes?> tables = [];
    private long cells;

    public SetupValidator(ShopCheck check, FamilyNames families)
    {
        (this.check, this.families) = (check, families);
        foreach (var (item, setup) in check.Bounded(new(Field: Field), check.Document.Setups, "setup entries", ShopLimits.PairEntries).Index())
        {
            Add(item, setup);
        }

        foreach (var (kind, alike) in scopes.Values.GroupBy(rules => rules.Signature).Index())
        {
            foreach (var rules in alike)
            {
                kinds[rules] = kind;
            }
        }
    }

    /// <summary>Null for a machine that never needs a setup. Every family must have been named by now.</summary>
    public SetupTimes? TimesOf(int machine)
    {
        var layers = new List<PairRules>();
        var station = check.Document.Machines[machine].Station is { } name ? UserText.Canonical(name) : null;
        foreach (var scope in new (int?, string?)[] { (machine, null), (null, station), (null, null) }.Distinct())
        {
            if (scopes.TryGetValue(scope, out var rules) && !layers.Exists(layer => layer.CoversAll))
            {
                layers.Add(rules);
            }
        }

        var key = string.Join(',', layers.Select(layer => kinds[layer]));
        return tables.TryGetValue(key, out var shared) ? shared : tables[key] = Build(layers);
    }

    private SetupTimes? Build(List<PairRules> layers)
    {
        if (!layers.Exists(layer => layer.TakesTime))
        {
            return null;
        }

        var count = families.Names.Count;
        cells += (long)count * count;
        if (cells > ShopLimits.SetupCells)
        {
            throw check.TooMany(new(Field: Field), "setup times (the families squared, for each machine whose times differ)", ShopLimits.SetupCells);
        }

        return new SetupTimes(count, (from, to) =>
        {
            foreach (var layer in layers)
            {
                if (layer.Between(from, to) is { } time)
                {
                    return time;
                }
            }

            return SimTime.Zero;
        });
    }

    private void Add(int item, SetupDocument setup)
    {
        var place = new ShopPlace(Field: Field, Item: item);
        var time = check.Time(place with { Part = "duration" }, setup.Duration);
        var (from, to) = families.OfSetup(setup.From, setup.To, place);
        if (from is not null && from == to)
        {
            check.Report(place, time == SimTime.Zero ? null : $"takes {time} within the family {UserText.Quote(setup.From)}, where no setup is needed; add that time to the operations");
        }
        else if (ScopeOf(setup, place) is { } scope)
        {
            if (!scopes.TryGetValue(scope, out var rules))
            {
                scopes[scope] = rules = new PairRules(check, Field, family => families.Names[family]);
            }

            rules.Add(item, from, to, time);
        }
    }

    private (int?, string?)? ScopeOf(SetupDocument setup, ShopPlace place)
    {
        var key = UserText.Canonical(setup.Machine ?? setup.Station ?? "");
        switch (setup)
        {
            case { Machine: null, Station: null }:
                return (null, null);
            case { Station: null } when check.Machines.TryGetValue(key, out var machine):
                return (machine, null);
            case { Machine: null } when check.Stations.ContainsKey(key):
                return (null, key);
            case { Station: null }:
                check.Report(place with { Part = "machine" }, check.Stations.ContainsKey(key)
                    ? $"unknown machine {UserText.Quote(key)}; that is a station, so name it under \"station\""
                    : UserText.Unknown("machine", key, check.Machines.Keys));
                return null;
            case { Machine: null }:
                check.Report(place with { Part = "station" }, check.Machines.ContainsKey(key)
                    ? $"unknown station {UserText.Quote(key)}; that is a machine, so name it under \"machine\""
                    : UserText.Unknown("station", key, check.Stations.Keys));
                return null;
            default:
                check.Report(place, "has both \"machine\" and \"station\"; give one, or neither for all machines");
                return null;
        }
    }
}
