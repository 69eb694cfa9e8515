using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Puts the rows of operations together into jobs.</summary>
internal sealed class SheetRoutes(Sheet sheet, List<Row> rows, SheetNumbers numbers, SheetTimes times)
{
    private static readonly Field[] JobFields = [Field.Release, Field.Due, Field.Weight];

    private readonly SheetNames jobNames = new(sheet, Field.Job);
    private readonly SheetNames familyNames = new(sheet, Field.Family);
    private readonly SheetMachines machines = new(sheet, rows, numbers);
    private readonly OrderedDictionary<string, List<StepRow>> jobs = [];
    private readonly Dictionary<(string Job, Field Field), (double Value, Row Row)> values = [];
    private List<List<List<StepRow>>> routes = [];
    private int alternatives;

    public ShopDocument Build(string name)
    {
        rows.ForEach(Add);
        routes = [.. jobs.Values.Select(new SheetSteps(sheet).Route)];
        var all = machines.Build();
        var members = all.Where(machine => machine.Station is not null).ToLookup(machine => machine.Station!, machine => machine.Id);
        var documents = jobs.Select((job, position) => new JobDocument
        {
            Id = job.Key,
            Release = Value(job.Key, Field.Release) ?? 0,
            Due = Value(job.Key, Field.Due),
            Weight = Value(job.Key, Field.Weight) ?? 1,
            Operations = [.. routes[position].Select(step => Operation(step, members))],
        });
        return new ShopDocument { Name = name, TimeUnit = times.Unit.Symbol, Start = times.Start, Machines = all, Jobs = [.. documents] };
    }

    public string Locate(ShopPlace place) => place.Job is { } job
        ? sheet.Table.Place(routes[job][place.Operation ?? 0][0].Row.Number)
        : sheet.Table.Name;

    private void Add(Row row)
    {
        if (sheet.Header.Spread.Count > 0 && row.Origin is null)
        {
            sheet.Refuse(row, Field.Job, "has no operation; give it one, or delete the row");
            return;
        }

        var job = Filled(row, Field.Job) ? jobNames.Read(row) : null;
        var isLabel = sheet[row, Field.Step] is { Kind: CellKind.Text, IsEmpty: false } step && !SheetNumbers.IsNumber(step.Text);
        var number = !sheet.Has(Field.Step) ? row.Origin?.Step ?? row.Number : !isLabel && Filled(row, Field.Step) ? numbers.Read(row, Field.Step) : null;
        var places = machines.Read(row);
        var durations = Filled(row, Field.Duration) ? Durations(row, places?.Count ?? 1) : [null];
        var family = familyNames.Read(row);
        foreach (var field in JobFields)
        {
            ReadJobValue(row, job, field);
        }

        if (job is not null && (isLabel || number is not null) && places is not null && !durations.Contains(null))
        {
            jobs.TryAdd(job, []);
            jobs[job].Add(new StepRow(row, number, family, [.. places.Select((place, index) => (place, durations[index % durations.Count]!.Value))]));
        }
    }

    /// <summary>One for all the machines that the row lists, or one for each.</summary>
    private List<double?> Durations(Row row, int listed)
    {
        var cell = sheet[row, Field.Duration];
        if (listed == 1 || NameLists.Times(cell) is not { Count: > 1 } each || each.Count != listed)
        {
            return [times.Read(row, Field.Duration)];
        }

        return !SheetNumbers.IsNumber(cell.Text) ? each.ConvertAll(time => times.Read(sheet.With(row, Field.Duration, time), Field.Duration))
            : sheet.Table.Separator == ';' || !sheet[row, Field.Machine].Text.Contains(',') ? [times.Read(row, Field.Duration)]
            : [sheet.Refuse(row, Field.Duration, "may be one time or one for each machine; part times with semicolons, or write a decimal point")];
    }

    private double? Value(string job, Field field) => values.TryGetValue((job, field), out var given) ? given.Value : null;

    private bool Filled(Row row, Field field)
    {
        if (sheet[row, field].IsEmpty)
        {
            sheet.Error(row, field, $"is empty; each row needs its {Heading.NameOf(field)}");
        }

        return !sheet[row, field].IsEmpty;
    }

    private void ReadJobValue(Row row, string? job, Field field)
    {
        var cell = sheet[row, field];
        if (cell.IsEmpty)
        {
            return;
        }

        if (cell.IsNothing)
        {
            sheet.Note($"{cell.Quoted} was taken as an empty cell", row, field);
        }
        else if ((field == Field.Weight ? numbers.Read(row, field) : times.Read(row, field)) is { } value && job is not null)
        {
            if (field == Field.Weight && InputValues.CheckAmount(value, ShopLimits.Weight) is { } fault)
            {
                sheet.Error(row, field, fault);
            }
            else if (!values.TryAdd((job, field), (value, row)) && values[(job, field)] is var first && first.Value != value)
            {
                sheet.Refuse(row, field, $"conflicts with {sheet[first.Row, field].Quoted} on {sheet.Line(first.Row)}; the job {UserText.Quote(job)} has one {Heading.NameOf(field)}");
            }
        }
    }

    private OperationDocument Operation(List<StepRow> step, ILookup<string, string> members)
    {
        var family = step.Find(line => line.Family is not null)?.Family;
        foreach (var line in step.Where(line => (line.Family ?? family) != family))
        {
            sheet.Refuse(line.Row, Field.Family, $"conflicts with the family {UserText.Quote(family)} of the same step");
        }

        if (step is [{ Choices: [({ Station: { } station }, var time)] }])
        {
            return new OperationDocument { Station = station, Duration = time, Family = family };
        }

        var choices = new Dictionary<string, (double Time, Row Row)>();
        foreach (var (place, duration, row) in step.SelectMany(line => line.Choices, (line, choice) => (choice.Place, choice.Duration, line.Row)))
        {
            foreach (var machine in place.Machine is { } one ? [one] : members[place.Station!])
            {
                if (++alternatives > ShopLimits.Alternatives)
                {
                    throw InputErrors.TooMany(sheet.Table.Place(row.Number), "pairs of an operation and a machine that can do it", ShopLimits.Alternatives);
                }

                if (!choices.TryAdd(machine, (duration, row)))
                {
                    sheet.Errors.Add(sheet.Table.Place(row.Number), $"repeats the job, step and machine {UserText.Quote(machine)} of {sheet.Line(choices[machine].Row)}; delete one, or give it a step of its own");
                    break;
                }
            }
        }

        return new OperationDocument { Machines = choices.ToDictionary(choice => choice.Key, choice => choice.Value.Time), Family = family };
    }
}
