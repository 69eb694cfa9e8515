using System.Text.RegularExpressions;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

// Some words mean different things in different sheets. The other headings and the first rows tell which.
internal sealed partial class Header
{
    private bool NamesMachines => (this[Field.Machine] ?? this[Field.Station]) is not null;

    private static bool IsNumber(Cell cell) => cell.Text.All(letter => char.IsAsciiDigit(letter) || letter is '.' or ',');

    private List<Cell> Values(Heading heading) => [.. sample.Select(row => row[heading.Column]).Where(cell => !cell.IsEmpty && !cell.IsNothing)];

    private List<Heading> Guessed(Field? field) => [.. headings.Where(heading => heading.Field == field && !heading.IsMapped)];

    private void Take(Heading heading, Field? field) => headings[heading.Column] = heading with { Field = field };

    private void ReadInContext()
    {
        ReadMachines();
        ReadRoutes();
        ReadSteps();
        KeepOne(Field.Duration);
        ReadUnits();
        foreach (var field in Enum.GetValues<Field>().Except([Field.Duration, Field.Task]))
        {
            KeepOne(field);
        }

        Spread = this[Field.Route] is { } route ? [route] : NamesMachines ? [] : ReadMatrix();
        if (this[Field.Step] is null)
        {
            Guessed(Field.Task).ForEach(unneeded => Take(unneeded, null));
        }

        if ((this[Field.Duration] ?? this[Field.Route]) is { IsPerPiece: true, IsMapped: false } time
            && Guessed(null).Find(heading => Quantity().IsMatch(heading.Text)) is { } quantity)
        {
            doubts.Add($"{time.Quoted} is for one piece, and {quantity.Quoted} does not multiply it; "
                + $"add a column with each operation's whole duration, or pass over the quantity with {Flag} HEADING={Ignore}");
        }
    }

    private void ReadMachines()
    {
        if (Guessed(Field.Machines) is [var names] && (!NamesMachines || Values(names) is [_, ..] cells && !cells.Exists(IsNumber)))
        {
            Take(names, Field.Machine);
        }

        Guessed(Field.Machines).FindAll(list => list.IsWeak).ForEach(list => Take(list, null));
        if (this[Field.Machines] is null && this[Field.Station] is not null
            && Guessed(null).Find(heading => heading.Text.Equals("count", StringComparison.OrdinalIgnoreCase)) is { } count)
        {
            Take(count, Field.Machines);
        }

        var machines = Guessed(Field.Machine);
        if (this[Field.Station] is null && machines.Count == 2 && machines.Count(IsCentre) == 1)
        {
            Take(machines.Find(IsCentre)!, Field.Station);
        }
        else if (this[Field.Station] is null && this[Field.Machines] is not null && machines is [var counted])
        {
            Take(counted, Field.Station);
        }

        static bool IsCentre(Heading heading) => UserText.Loose(heading.Text).StartsWith("WORKC", StringComparison.Ordinal);
    }

    // Beside a machine, "Routing" is the number of a plan.
    private void ReadRoutes()
    {
        var routes = NamesMachines
            ? Guessed(Field.Machine).FindAll(machine => this[Field.Step] is null && Values(machine).Exists(RouteCells.HasArrow))
            : Guessed(Field.Route).Concat(Guessed(Field.Step)).Where(heading => Values(heading).Exists(RouteCells.IsRoute)).ToList();
        Guessed(Field.Route).ForEach(other => Take(other, null));
        routes.ForEach(route => Take(route, Field.Route));
        if (this[Field.Route] is not null)
        {
            headings.Where(heading => heading.Field is Field.Step or Field.Machine or Field.Station).ToList().ForEach(other => Take(other, null));
        }
    }

    // Beside a sequence number, "Operation" names the work. Without one, "Task" is the step.
    private void ReadSteps()
    {
        var steps = Guessed(Field.Step).GroupBy(step => Values(step) switch
        {
            var cells when cells.Exists(IsNumber) => step.IsExact ? 0 : step.Text.Contains("seq", StringComparison.OrdinalIgnoreCase) ? 1 : 2,
            [_, ..] cells when cells.TrueForAll(cell => cell.Text.Any(char.IsAsciiDigit)) => 3,
            _ => 4,
        });
        steps.OrderBy(rank => rank.Key).Skip(1).SelectMany(rank => rank).ToList().ForEach(words => Take(words, Field.Task));
        if (this[Field.Step] is null && this[Field.Route] is null && Guessed(Field.Task).Find(task => task.IsExact) is { } numbered
            && Values(numbered).TrueForAll(cell => cell.Text.Any(char.IsAsciiDigit)))
        {
            Take(numbered, Field.Step);
        }

        // "Order" may count the steps of each product.
        if (this[Field.Step] is null && Guessed(Field.Job) is [_, _] jobs && jobs.Find(job => job.IsWeak) is { } product
            && jobs.Find(job => UserText.Loose(job.Text) == "ORDER") is { } order && Values(order).TrueForAll(cell => IsNumber(cell) && cell.Text.Length < 3)
            && Varies(order, product) && Varies(product, order))
        {
            doubts.Add($"{order.Quoted} could be the job, or the step of each {product.Quoted}; say which with {Flag} HEADING=step");
        }

        bool Varies(Heading one, Heading within) =>
            sample.GroupBy(row => row[within.Column], row => row[one.Column]).Any(cells => cells.Distinct().Count() > 1);
    }

    // A unit may be that of the pieces. Units of time right after the durations are theirs, whatever the heading.
    private void ReadUnits()
    {
        Guessed(Field.Unit).FindAll(unit => Values(unit) is var cells && !cells.Exists(IsAboutTime) && (cells.Count == 0 || !OfTime().IsMatch(unit.Text)))
            .ForEach(pieces => Take(pieces, null));
        if (this[Field.Duration] is { } duration && headings.ElementAtOrDefault(duration.Column + 1) is { IsMapped: false } next
            && (next.Field == Field.Unit || (next.Field is null && this[Field.Unit] is null
                && Values(next).Exists(cell => cell.Text is "h" or { Length: > 1 }) && Values(next).TrueForAll(IsAboutTime))))
        {
            Guessed(Field.Unit).ForEach(other => Take(other, null));
            Take(next, Field.Unit);
        }

        // Those that cannot be read count too, so that they are refused and not taken as minutes.
        static bool IsAboutTime(Cell cell) => LongUnit().IsMatch(cell.Text) || cell.Text.Split('/', ' ').Any(word => SheetUnits.Seconds(word) is not null);
    }

    /// <summary>A row for each job, and a column for each machine or each step. None if any column speaks against that.</summary>
    private List<Heading> ReadMatrix()
    {
        var columns = Guessed(null).FindAll(heading => Values(heading).Count > 0);
        var job = this[Field.Job] ?? columns.Take(1).FirstOrDefault(corner => Row[corner.Column].IsEmpty);
        columns.RemoveAll(heading => Row[heading.Column].IsEmpty || Quantity().IsMatch(heading.Text) || NoMachine().IsMatch(heading.Text));
        var field = columns.TrueForAll(column => Mostly(column, RouteCells.HasTime)) ? Field.Route : Field.Duration;
        if (job is null || columns.Count < 2 || Guessed(Field.Duration).Count > 0
            || (this[Field.Step] is null && Values(job).CountBy(cell => cell.Text).Any(name => name.Value > 1))
            || (field == Field.Duration && !columns.TrueForAll(column => Mostly(column, cell => char.IsAsciiDigit(cell.Text[0])) && IsMachine(column))))
        {
            return [];
        }

        Take(job, Field.Job);
        columns.ForEach(column => Take(column, field));
        return [.. headings.Where(heading => heading.Field == field)];

        bool Mostly(Heading column, Func<Cell, bool> holds) => Values(column) is var cells && 2 * cells.Count(holds) >= cells.Count;

        bool IsMachine(Heading column) => !Numbered().IsMatch(column.Text) && (job.Field is not null || column.Text.Any(char.IsLetter));
    }

    private void KeepOne(Field field)
    {
        var rivals = headings.Where(heading => heading.Field == field)
            .GroupBy(heading => heading.IsMapped ? 0 : heading.IsExact ? 1 : heading.IsWeak ? 3 : 2).OrderBy(rank => rank.Key).ToList();

        // One order may hold several products, each with steps of its own.
        rivals.Skip(1).SelectMany(rank => rank).ToList().ForEach(loser => Take(loser, field == Field.Job && loser.IsWeak ? Field.Task : null));
        if (rivals.FirstOrDefault()?.ToList() is [var one, var other, ..])
        {
            doubts.Add($"both {one.Quoted} and {other.Quoted} could be the {Heading.NameOf(field)}; pass over one with {Flag} HEADING={Ignore}");
        }
    }

    [GeneratedRegex(@"(?i)qty|quantit|menge|anzahl|stückzahl|(lot|batch).?size|^(pcs|pieces|units|demand|amount|count)\b", RegexOptions.CultureInvariant)]
    private static partial Regex Quantity();

    [GeneratedRegex(@"(?i)^(#|no\.?|nr\.?|id|name)$|\b(total|sum|summe|gesamt|prio\w*|customer|client|kunde|notes?|comments?|remarks?|status"
        + @"|price|cost|profit|value|setup|date|start|end|finish|arrival|ready)\b", RegexOptions.CultureInvariant)]
    private static partial Regex NoMachine();

    // Jobs across the page, or pairs such as "Machine 1" and "Time 1".
    [GeneratedRegex(@"(?i)^(j|job|order|op|operation|step|time|duration)[ _.#-]*[0-9]+$|^(job|order) ", RegexOptions.CultureInvariant)]
    private static partial Regex Numbered();

    [GeneratedRegex("(?i)time|duration|zeit", RegexOptions.CultureInvariant)]
    private static partial Regex OfTime();

    [GeneratedRegex("(?i)^(w(ee)?ks?|wochen?|months?|shifts?)$", RegexOptions.CultureInvariant)]
    private static partial Regex LongUnit();
}
