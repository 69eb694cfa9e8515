namespace PetNMA.Simulation.Shops;

/// <summary>Turns a shop's transport entries into a table between its sites: stations, and machines that have none.</summary>
internal static class TransportValidator
{
    private const string Field = "transport";

    /// <summary>Null if no trip takes time.</summary>
    public static TransportTimes? Build(ShopCheck check)
    {
        var entries = check.Bounded(new(Field: Field), check.Document.Transport, "transport entries", ShopLimits.PairEntries);
        if (entries.Count == 0)
        {
            return null;
        }

        var ofMachine = check.Document.Machines.Select(machine => (Name: UserText.Canonical(machine.Station ?? machine.Id), Alone: machine.Station is null)).ToList();
        var sites = ofMachine.Distinct().ToList();
        var byName = sites.Index().ToLookup(site => site.Item.Name, site => site.Index);
        var rules = new PairRules(check, Field, site => sites[site].Name);
        var errorsBefore = check.Errors.Count;
        foreach (var (item, trip) in entries.Index())
        {
            var place = new ShopPlace(Field: Field, Item: item);
            var time = check.Time(place with { Part = "duration" }, trip.Duration);
            var (from, to) = (Site(check, byName, trip.From, place with { Part = "from" }), Site(check, byName, trip.To, place with { Part = "to" }));
            if (from is null != trip.From is null || to is null != trip.To is null)
            {
                continue;
            }

            if (from is not null && from == to)
            {
                check.Report(place, time == SimTime.Zero ? null : $"takes {time} within {UserText.Quote(trip.From)}, but a trip leads from one station to another");
            }
            else
            {
                rules.Add(item, from, to, time);
            }
        }

        return check.Errors.Count == errorsBefore && rules.TakesTime
            ? new TransportTimes([.. ofMachine.Select(site => byName[site.Name].First(number => sites[number] == site))], (from, to) => rules.Between(from, to) ?? SimTime.Zero)
            : null;
    }

    private static int? Site(ShopCheck check, ILookup<string, int> byName, string? name, ShopPlace place)
    {
        if (name is null)
        {
            return null;
        }

        var key = UserText.Canonical(name);
        var found = byName[key].Count();
        check.Report(
            place,
            found == 1 ? null
            : found > 1 ? $"{UserText.Quote(name)} is both a station and a machine outside it; rename one of them"
            : check.Machines.TryGetValue(key, out var machine) ? $"{UserText.Quote(name)} is a machine; name its station, {UserText.Quote(check.Document.Machines[machine].Station)}"
            : UserText.Unknown("station", name, byName.Select(site => site.Key)));
        return found == 1 ? byName[key].First() : null;
    }
}
