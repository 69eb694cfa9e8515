using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Writes a shop as a routing sheet, with a row for each machine that can do an operation.</summary>
internal static class RoutingSheetWriter
{
    private const ShopParts Kept = ShopParts.Ids | ShopParts.TimeUnit | ShopParts.Stations | ShopParts.Releases | ShopParts.DueDates | ShopParts.Weights | ShopParts.Families;

    /// <summary>A sheet to type over.</summary>
    public static IReadOnlyList<IReadOnlyList<object?>> Template { get; } =
    [
        ["job", "step", "machine", "duration (min)", "release (min)", "due (min)", "weight"],
        ["A-100", 10, "Lathe 1", 12, 0, 90, 2],
        ["A-100", 10, "Lathe 2", 14, null, null, null],
        ["A-100", 20, "Mill", 20, null, null, null],
        ["B-200", 10, "Mill", 25, 0, 60, 1],
        ["B-200", 20, "Lathe 1", 15, null, null, null],
        ["C-300", 10, "Lathe 2", 30, 10, 120, 1],
        ["C-300", 20, "Mill", 10, null, null, null],
    ];

    public static IReadOnlyList<string> Csv(ShopDocument shop, Stream stream) => Write(shop, stream, rows => SheetWriter.Csv(rows));

    public static IReadOnlyList<string> Tsv(ShopDocument shop, Stream stream) => Write(shop, stream, rows => SheetWriter.Csv(rows.Select(Unambiguous), '\t'));

    public static IReadOnlyList<string> Xlsx(ShopDocument shop, Stream stream) => Write(shop, stream, Workbook);

    public static byte[] Workbook(IEnumerable<IReadOnlyList<object?>> rows) => SheetWriter.Xlsx([("Routings", rows)]);

    // Between tabs nothing tells 1.234 from a thousand and more, but a fourth decimal does.
    private static IReadOnlyList<object?> Unambiguous(IReadOnlyList<object?> row) =>
        [.. row.Select(cell => cell is double number && FormattableString.Invariant($"{number}") is [_, .., '.', _, _, _] text ? text + "0" : cell)];

    private static List<string> Write(ShopDocument shop, Stream stream, Func<IEnumerable<IReadOnlyList<object?>>, byte[]> encode)
    {
        var valid = ShopValidator.Validate(shop);
        var byId = shop.Machines.ToDictionary(machine => UserText.Canonical(machine.Id));
        var byStation = shop.Machines.Where(machine => machine.Station is not null).ToLookup(machine => UserText.Canonical(machine.Station!));
        var lines = (
            from job in shop.Jobs
            from step in job.Operations.Index()
            where step.Item.Finished != true
            from machine in step.Item.Machines?.Keys.Select(id => byId[UserText.Canonical(id)]) ?? byStation[UserText.Canonical(step.Item.Station!)]
            let operation = valid.Operations[valid.FindOperation(valid.FindJob(job.Id)!.Value, step.Index)!.Value]
            select (Job: job, Step: 10 * (step.Index + 1), Machine: machine, Time: operation.DurationOn(valid.FindMachine(machine.Id)!.Value).Units,
                Family: step.Item.Family ?? job.Family)).ToList();

        var notes = Losses.Of(shop, "a routing sheet", Kept);
        var used = lines.Select(line => line.Machine.Id).Distinct().ToList();
        if (shop.Machines.Select(machine => machine.Id).Except(used).ToList() is { Count: > 0 } idle)
        {
            notes.Add($"lost, since no operation uses them: the machines {string.Join(", ", idle.Select(id => UserText.Quote(id)))}");
        }

        if (!shop.Machines.Select(machine => machine.Id).Intersect(used).SequenceEqual(used))
        {
            notes.Add("lost: the order of the machines, which a sheet lists as the routes first use them");
        }

        IEnumerable<string?>[] ids = [shop.Jobs.Select(job => job.Id), used, lines.Select(line => line.Machine.Station), lines.Select(line => line.Family)];
        notes.AddRange(ids.SelectMany(CheckIds).Take(1));

        (string Heading, bool Needed)[] columns =
        [
            ("job", true), ("step", true), ("station", lines.Exists(line => line.Machine.Station is not null)), ("machine", true), ($"duration ({shop.TimeUnit})", true),
            ($"release ({shop.TimeUnit})", true), ($"due ({shop.TimeUnit})", true), ("weight", true), ("family", lines.Exists(line => line.Family is not null)),
        ];
        var lists = new NameLists(used.Select(Cell.Of));
        var rows = lines
            .Select(line => new object?[]
            {
                line.Job.Id, line.Step, line.Machine.Station, lists.Written(line.Machine.Id), line.Time,
                line.Job.Release, line.Job.Due, line.Job.Weight, line.Family,
            })
            .Prepend([.. columns.Select(column => column.Heading)]);
        stream.Write(encode(rows.Select(row => row.Where((_, column) => columns[column].Needed).ToList())));
        return notes;
    }

    /// <summary>Refuses ids that a sheet would make one, and names those that it would tidy.</summary>
    private static List<string> CheckIds(IEnumerable<string?> all)
    {
        var ids = all.OfType<string>().DistinctBy(UserText.Canonical).ToList();
        if (ids.GroupBy(id => SheetNames.Key(Cell.Of(id).Text)).FirstOrDefault(same => same.Count() > 1) is { } twins)
        {
            throw InputErrors.Only(string.Join(" and ", twins.Take(2).Select(id => UserText.Quote(id))), "a routing sheet cannot tell ids apart that differ only in case or spaces; rename one");
        }

        return [.. ids.Where(id => Cell.Of(id).Text != id).Select(id => $"lost: extra spaces and invisible characters in ids such as {UserText.Quote(id)}")];
    }
}
