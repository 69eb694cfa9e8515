using System.Globalization;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Counts a sheet's release and due dates from the shop's start. One order of day and month holds for them all.</summary>
internal sealed class SheetDates
{
    private readonly Sheet sheet;
    private readonly Dictionary<(int Row, Field Field), WrittenDate> dates = [];
    private readonly string order;
    private readonly Epoch? epoch;

    public SheetDates(Sheet sheet, List<Row> rows, ReadOptions options)
    {
        this.sheet = sheet;
        var found = new List<(Row Row, Field Field, WrittenDate Date)>();
        foreach (var field in new[] { Field.Release, Field.Due }.Where(sheet.Has))
        {
            var known = new Dictionary<Cell, WrittenDate?>();
            foreach (var row in rows)
            {
                var cell = sheet[row, field];
                if ((known.TryGetValue(cell, out var date) ? date : known[cell] = Written(cell, sheet.HeadingOf(field))) is { } written)
                {
                    found.Add((row, field, dates[(row.Number, field)] = written));
                    Fields.Add(field);
                }
            }
        }

        order = ChooseOrder(found, options.DateOrder);
        RequireNoneHalfConverted(found);
        epoch = found.Count == 0 ? null : ChooseEpoch(options);
    }

    /// <summary>Those whose column holds dates.</summary>
    public HashSet<Field> Fields { get; } = [];

    /// <summary>Null if the sheet has no dates.</summary>
    public string? Start => epoch?.Start.ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture);

    public bool IsDate(Row row, Field field) => dates.ContainsKey((row.Number, field));

    public double? Seconds(Row row, Field field)
    {
        var written = dates[(row.Number, field)];
        if (written.In(order) is not { } date)
        {
            return sheet.Refuse(row, field, $"is not a date from {WrittenDate.FirstYear} to {WrittenDate.LastYear}{(written.Order is null ? $" in the order {order}" : "")}");
        }

        if (field == Field.Due && written.Time is null)
        {
            sheet.Note("a due date without a clock time means 00:00, when that day begins", row, field);
        }

        var seconds = (written.Offset is { } offset ? epoch!.TimeOf(new DateTimeOffset(date, offset)) : epoch!.TimeOf(date)).Units;
        if (seconds < 0)
        {
            sheet.Note(field == Field.Due ? "overdue at the start, and late by that much more" : "release dates before the start count as the start", row, field);
        }

        return field == Field.Due ? seconds : Math.Max(seconds, 0);
    }

    private static WrittenDate? Written(Cell cell, Heading heading) =>
        cell.Kind == CellKind.Date ? WrittenDate.Of(DateTime.FromOADate(cell.Value))
        : cell.Kind is CellKind.Broken or CellKind.Elapsed ? null

        // 20260302, as ERPs write a date. As a number of minutes it would be 38 years.
        : heading.Seconds is null && cell.Text is ['2', '0', _, _, _, _, _, _] && DateTime.TryParseExact(cell.Text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out var day)
            ? WrittenDate.Of(day)
        : WrittenDate.Parse(cell.Text);

    private string ChooseOrder(List<(Row Row, Field Field, WrittenDate Date)> found, string? given)
    {
        if (given is not null)
        {
            return WrittenDate.Orders.FirstOrDefault(known => known.Equals(given, StringComparison.OrdinalIgnoreCase))
                ?? throw InputErrors.Only("--date-order", UserText.Unknown("order", given, WrittenDate.Orders));
        }

        var open = found.Where(entry => entry.Date.Order is null).DistinctBy(entry => entry.Date).ToList();
        var fitting = WrittenDate.Orders.GroupBy(candidate => open.Count(entry => entry.Date.In(candidate) is not null)).MaxBy(group => group.Key)!.ToList();
        var doubt = open.Find(entry => fitting.Select(entry.Date.In).OfType<DateTime>().Distinct().Count() > 1);
        if (doubt.Row is not null)
        {
            var readings = fitting.Select(candidate => $"{doubt.Date.In(candidate)?.ToString("d MMMM yyyy", CultureInfo.InvariantCulture)} ({candidate})");
            sheet.Refuse(doubt.Row, doubt.Field, $"may be {string.Join(" or ", readings)}: day and month cannot be told apart; say which with --date-order");
        }
        else if (open.Count > 0)
        {
            sheet.Note($"dates were read in the order {fitting[0]}, which fits them all");
        }

        return fitting[0];
    }

    // A spreadsheet that expects the other order swaps day and month where it can, and leaves the other dates as text.
    private void RequireNoneHalfConverted(List<(Row Row, Field Field, WrittenDate Date)> found)
    {
        var converted = found.FindAll(entry => sheet[entry.Row, entry.Field].Kind == CellKind.Date).ConvertAll(entry => entry.Date.In(order));
        var left = found.FindAll(entry => entry.Date.Order is null);
        if (converted.Exists(date => date?.Day != date?.Month) && converted.TrueForAll(date => date?.Day <= 12) && left.Count > 0 && left.TrueForAll(entry => entry.Date.In(order)?.Day > 12))
        {
            sheet.Refuse(left[0].Row, left[0].Field, "is text among date cells, so the spreadsheet may have swapped day and month in those; check them, and make all of them date cells");
        }
    }

    private Epoch ChooseEpoch(ReadOptions options)
    {
        var zone = ShopDates.FindZone(options.TimeZone)
            ?? throw InputErrors.Only("--time-zone", $"unknown time zone {UserText.Quote(options.TimeZone)}; give a name such as Europe/Berlin");
        if (options.TimeZone is null)
        {
            sheet.Note("dates were taken as UTC, without daylight saving; --time-zone sets another zone");
        }

        if (options.Start is { } given)
        {
            return ShopDates.EpochOf(given, options.TimeZone, TimeUnit.Second.Symbol)
                ?? throw InputErrors.Only("--start", $"{UserText.Quote(given)} is not a date and time such as {ShopDates.Example}");
        }

        var earliest = dates.Values
            .Min(date => date.In(order) is { } time && date.Offset is { } offset ? TimeZoneInfo.ConvertTime(new DateTimeOffset(time, offset), zone).DateTime : date.In(order))
            ?.Date ?? DateTime.UnixEpoch;
        sheet.Note(string.Create(CultureInfo.InvariantCulture, $"time 0 is {earliest:yyyy-MM-dd} 00:00, the midnight of the earliest date; --start sets another"));
        return Epoch.AtLocal(earliest, zone, 1);
    }
}
