using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Where a row's work is done: on a machine, or else on any machine of a station.</summary>
internal sealed record Workplace(string? Machine, string? Station);

/// <summary>Gathers the machines and stations that rows name.</summary>
internal sealed class SheetMachines(Sheet sheet, List<Row> rows, SheetNumbers numbers)
{
    private readonly SheetNames machineNames = new(sheet, Field.Machine);
    private readonly SheetNames stationNames = new(sheet, Field.Station);
    private readonly NameLists lists = new(rows.Select(row => sheet[row, sheet[row, Field.Machine].IsEmpty ? Field.Station : Field.Machine]));
    private readonly OrderedDictionary<Workplace, Row> mentions = [];
    private readonly Dictionary<string, (string Name, Row Row)> stationOf = [];
    private readonly Dictionary<string, (int Count, Row Row)> counts = [];

    /// <summary>Those that the row offers as a choice. Null after an error.</summary>
    public List<Workplace>? Read(Row row)
    {
        var (errors, field) = (sheet.Errors.Count, sheet[row, Field.Machine].IsEmpty && sheet.Has(Field.Station) ? Field.Station : Field.Machine);
        var (cell, isOne) = (sheet[row, field], !sheet[row, Field.Machines].IsEmpty || row.Origin?.Column.Field == Field.Duration);
        var names = isOne && (field == Field.Station || row.Origin is not null) ? [cell] : lists.Names(cell);
        if (names.Count > 1)
        {
            sheet.Note("a list of names was read as a choice; quotation marks within the cell make it one name", row, field);
        }
        else if (!isOne && names[0].Text == cell.Text && NameLists.MayBeList(cell))
        {
            sheet.Note($"{cell.Quoted} was taken as one name; commas make it a choice", row, field);
        }

        var places = names.ConvertAll(name => field == Field.Machine
            ? Join(row, machineNames.Read(row, name), stationNames.Read(row))
            : new Workplace(null, stationNames.Read(row, name)));
        if (names.Exists(name => name.IsEmpty))
        {
            sheet.Error(row, sheet.Has(Field.Machine) ? Field.Machine : Field.Station, "is empty; each row needs a machine or a station");
        }

        if (!sheet[row, Field.Machines].IsEmpty)
        {
            ReadCount(row, field == Field.Station ? places[0].Station : stationNames.Read(row));
        }

        if (sheet.Errors.Count > errors)
        {
            return null;
        }

        places.ForEach(place => mentions.TryAdd(place, row));
        return places;
    }

    /// <summary>In the order in which the rows name them.</summary>
    public List<MachineDocument> Build()
    {
        var named = stationOf.ToLookup(entry => entry.Value.Name, entry => entry.Key);
        var machines = new OrderedDictionary<string, MachineDocument>();
        foreach (var (place, row) in mentions)
        {
            var station = place.Station ?? stationOf.GetValueOrDefault(place.Machine!).Name;
            foreach (var id in place.Machine is { } one ? [one] : Unnamed(station!, named[station!].Count(), row))
            {
                if (!machines.TryAdd(SheetNames.Key(id), new MachineDocument { Id = id, Station = station }))
                {
                    sheet.Errors.Add(sheet.Table.Place(row.Number), $"two machines would be called {UserText.Quote(id)}, since a station gives its name to its machines; rename one");
                }

                if (machines.Count > ShopLimits.Machines)
                {
                    throw InputErrors.TooMany(sheet.Table.Place(row.Number), "machines", ShopLimits.Machines);
                }
            }
        }

        foreach (var (station, (count, row)) in counts.Where(entry => named.Contains(entry.Key) && named[entry.Key].Count() != entry.Value.Count))
        {
            sheet.Error(row, Field.Machines, $"the station {UserText.Quote(station)} has {count} machines here, but the rows name {named[station].Count()}");
        }

        return [.. machines.Values];
    }

    private Workplace Join(Row row, string? machine, string? station)
    {
        if (machine is not null && station is not null && !stationOf.TryAdd(machine, (station, row))
            && stationOf[machine] is var first && first.Name != station)
        {
            sheet.Error(row, Field.Station, $"{UserText.Quote(machine)} is in the station {UserText.Quote(first.Name)} on {sheet.Line(first.Row)}");
        }

        return new Workplace(machine, null);
    }

    private IEnumerable<string> Unnamed(string station, int named, Row row)
    {
        if (named == 0 && !counts.ContainsKey(station))
        {
            sheet.Note("a station without a count of machines has one", row);
        }

        var count = named > 0 ? 0 : counts.TryGetValue(station, out var given) ? given.Count : 1;
        return count == 1 ? [station] : Enumerable.Range(1, count).Select(number => Invariant($"{station} {number}"));
    }

    private void ReadCount(Row row, string? station)
    {
        if (numbers.Read(row, Field.Machines) is not { } count)
        {
            return;
        }

        if (count > ShopLimits.Machines)
        {
            throw InputErrors.TooMany(sheet.Place(row, Field.Machines), "machines", ShopLimits.Machines);
        }

        if (count < 1 || !double.IsInteger(count))
        {
            sheet.Refuse(row, Field.Machines, "is not a whole number of machines, from 1");
        }
        else if (station is null && count > 1)
        {
            sheet.Refuse(row, Field.Machines, "counts machines, but the row names no station");
        }
        else if (station is not null && !counts.TryAdd(station, ((int)count, row)) && counts[station] is var first && first.Count != count)
        {
            sheet.Refuse(row, Field.Machines, $"conflicts with the {first.Count} machines that {UserText.Quote(station)} has on {sheet.Line(first.Row)}");
        }
    }
}
