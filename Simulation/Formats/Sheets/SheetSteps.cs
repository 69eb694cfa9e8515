using System.Globalization;
using System.Text.RegularExpressions;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>What one row says of an operation.</summary>
/// <param name="Number">Its place in the route. Null for a step with a label, such as O1 or Cutting.</param>
internal sealed record StepRow(Row Row, double? Number, string? Family, List<(Workplace Place, double Duration)> Choices);

/// <summary>Puts a job's rows in the order of its route, and together where they are alternatives.</summary>
internal sealed partial class SheetSteps(Sheet sheet)
{
    private readonly int[] taskSlots = [.. sheet.Taken.Index().Where(column => column.Item.Field == Field.Task).Select(column => column.Index)];

    // Only the template's own headings leave no doubt that rows of one step are alternatives.
    private readonly bool mayHideTasks = sheet.Header.Spread.Count == 0 && !sheet.Header.Headings.All(heading => heading.IsExact);

    public List<List<StepRow>> Route(List<StepRow> rows) =>
        [.. Positions(rows).Zip(rows).GroupBy(step => step.First, step => step.Second).OrderBy(step => step.Key).SelectMany(step => Tasks([.. step]))];

    private string Label(StepRow step) => sheet[step.Row, Field.Step].Text;

    private IEnumerable<double> Positions(List<StepRow> rows)
    {
        if (rows.Exists(step => step.Number is not null))
        {
            return rows.ConvertAll(step => step.Number ?? sheet.Refuse(step.Row, Field.Step, "is not a number, as other steps of its job are") ?? 0);
        }

        foreach (var labels in new[] { EndsInNumber(), BeginsWithNumber() }.Select(shape => rows.ConvertAll(step => shape.Match(Label(step)))))
        {
            if (labels.TrueForAll(label => label.Success) && labels.DistinctBy(label => UserText.Loose(label.Groups["stem"].Value)).Count() == 1)
            {
                sheet.Note("steps with labels follow the numbers in them", rows[0].Row, Field.Step);
                return labels.Select(label => double.Parse(label.Groups["number"].ValueSpan, CultureInfo.InvariantCulture));
            }
        }

        // A name that comes back later in the route is work of its own.
        sheet.Note("steps with names follow the order of their rows", rows[0].Row, Field.Step);
        var position = 0.0;
        return [.. rows.Select((step, index) => index > 0 && SheetNames.Key(Label(step)) == SheetNames.Key(Label(rows[index - 1])) ? position : ++position)];
    }

    /// <summary>Rows of one step are alternatives only if they name the same work. An empty cell names that of the row before.</summary>
    private List<List<StepRow>> Tasks(List<StepRow> rows)
    {
        var names = Array.ConvertAll(taskSlots, slot => rows.Select(step => step.Row[slot].Text).FirstOrDefault(text => text.Length > 0));
        var tasks = rows.GroupBy(step =>
        {
            names = [.. taskSlots.Zip(names, (slot, above) => step.Row[slot].IsEmpty ? above : step.Row[slot].Text)];
            return SheetNames.Key(string.Join('\n', names.Append(step.Number is null ? Label(step).Replace(" ", "", StringComparison.Ordinal) : "")));
        }).Select(task => task.ToList()).ToList();
        foreach (var task in tasks.Skip(1))
        {
            sheet.Note("different tasks share a step, so each is done, in the order of the rows", task[0].Row, Field.Step);
        }

        foreach (var (first, other) in tasks.SelectMany(task => task.Skip(1).Select(other => (task[0], other))).Where(_ => sheet.Has(Field.Step)))
        {
            if (Label(other) != Label(first) && !double.IsInteger(other.Number ?? 0))
            {
                var twin = $"{UserText.Quote(Label(first))} on {sheet.Line(first.Row)}";
                sheet.Refuse(other.Row, Field.Step, $"is the same number as {twin}; spell alternatives alike, and give other steps other numbers");
            }

            if (mayHideTasks)
            {
                sheet.Note("the same job and step as a row above, so only one of their machines does the work", other.Row);
            }
        }

        return tasks;
    }

    [GeneratedRegex("^(?<stem>.*?)(?<number>[0-9]{1,9})$")]
    private static partial Regex EndsInNumber();

    [GeneratedRegex(@"(?i)^(op|step)?[ .]*(?<number>[0-9]{1,9})\b", RegexOptions.CultureInvariant)]
    private static partial Regex BeginsWithNumber();
}
