using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Puts the rows of operations together into jobs.</summary>
internal sealed class SheetRoutes(Sheet sheet, SheetNumbers numbers, SheetTimes times)
{
    private static readonly Field[] JobFields = [Field.Release, Field.Due, Field.Weight];
    private static readonly HashSet<string> Nothing = new(["-", "--", "\u2013", "\u2014", "n/a", "na", "null", "none", "00000000", "00.00.0000", "0000-00-00"], StringComparer.OrdinalIgnoreCase);

    private readonly SheetNames jobNames = new(sheet, Field.Job);
    private readonly SheetNames familyNames = new(sheet, Field.Family);
    private readonly SheetMachines machines = new(sheet, numbers);
    private readonly OrderedDictionary<string, Dictionary<double, Step>> jobs = [];
    private readonly Dictionary<(string Job, Field Field), (double Value, Row Row)> values = [];
    private int alternatives;

    public void Add(Row row)
    {
        var job = Filled(row, Field.Job) ? jobNames.Read(row) : null;
        var number = !sheet.Has(Field.Step) ? row.Number : Filled(row, Field.Step) ? numbers.Read(row, Field.Step) : null;
        var place = machines.Read(row);
        var duration = Filled(row, Field.Duration) ? times.Read(row, Field.Duration) : null;
        var family = familyNames.Read(row);
        foreach (var field in JobFields)
        {
            ReadJobValue(row, job, field);
        }

        if (job is null || number is not { } position || place is null || duration is null)
        {
            return;
        }

        var route = jobs.TryGetValue(job, out var known) ? known : jobs[job] = [];
        var step = route.TryGetValue(position, out var same) ? same : route[position] = new Step(row);
        var (text, firstText) = (sheet[row, Field.Step].Text, sheet[step.Row, Field.Step].Text);
        if (text != firstText && !double.IsInteger(position))
        {
            sheet.Refuse(row, Field.Step, $"is the same number as {UserText.Quote(firstText)} on {sheet.Line(step.Row)}; spell alternatives alike, and give other steps other numbers");
        }

        if (family is not null && (step.Family ??= family) != family)
        {
            sheet.Refuse(row, Field.Family, $"conflicts with the family {UserText.Quote(step.Family)} of the same step");
        }

        step.Choices.Add((place, duration.Value, row));
    }

    public ShopDocument Build(string name)
    {
        var all = machines.Build();
        var members = all.Where(machine => machine.Station is not null).ToLookup(machine => machine.Station!, machine => machine.Id);
        var documents = jobs.Select(job => new JobDocument
        {
            Id = job.Key,
            Release = Value(job.Key, Field.Release) ?? 0,
            Due = Value(job.Key, Field.Due),
            Weight = Value(job.Key, Field.Weight) ?? 1,
            Operations = [.. job.Value.OrderBy(step => step.Key).Select(step => Operation(step.Value, members))],
        });
        return new ShopDocument { Name = name, TimeUnit = times.Unit.Symbol, Start = times.Start, Machines = all, Jobs = [.. documents] };
    }

    public string Locate(ShopPlace place) => place.Job is { } job
        ? sheet.Table.Place(jobs.GetAt(job).Value.OrderBy(step => step.Key).ElementAt(place.Operation ?? 0).Value.Row.Number)
        : sheet.Table.Name;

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

        if (Nothing.Contains(cell.Text))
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

    private OperationDocument Operation(Step step, ILookup<string, string> members)
    {
        if (step.Choices is [({ Station: { } station }, var time, _)])
        {
            return new OperationDocument { Station = station, Duration = time, Family = step.Family };
        }

        var choices = new Dictionary<string, (double Time, Row Row)>();
        foreach (var (place, duration, row) in step.Choices)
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

        return new OperationDocument { Machines = choices.ToDictionary(choice => choice.Key, choice => choice.Value.Time), Family = step.Family };
    }

    private sealed class Step(Row row)
    {
        public Row Row => row;

        public string? Family { get; set; }

        public List<(Workplace Place, double Duration, Row Row)> Choices { get; } = [];
    }
}
