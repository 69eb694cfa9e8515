using System.Globalization;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Formats.Sheets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Benchmarks.Compare;

/// <summary>Best known values. A row applies to every file whose path ends as the row says.</summary>
internal sealed class BestKnown(List<(string File, string Objective, double Best)> values)
{
    private static readonly string[] Columns = ["file", "objective", "best"];

    public static BestKnown None { get; } = new([]);

    public static BestKnown Read(string path)
    {
        using var stream = File.OpenRead(path);
        var file = InputFile.Read(stream, path);
        var rows = new SeparatedText(file, file.Text.FirstOrDefault(",;\t".Contains, ',')).Rows().ToList();
        var columns = Array.ConvertAll(Columns, name => Array.FindIndex(rows.FirstOrDefault()?.Cells ?? [], cell => cell.Text.Equals(name, StringComparison.OrdinalIgnoreCase)));
        if (columns.Contains(-1))
        {
            throw InputErrors.Only($"{path}, line 1", $"the header must name {string.Join(", ", Columns)}");
        }

        return new BestKnown([.. rows.Skip(1).Select(row =>
        {
            var (place, objective, best) = ($"{path}, line {row.Number}", row[columns[1]].Text, row[columns[2]].Text);
            return (
                row[columns[0]].Text,
                ObjectiveNames.Parse(objective, _ => { })?[0] is { } kind ? ObjectiveNames.Of(kind) : throw InputErrors.Only(place, UserText.Unknown("objective", objective, ObjectiveNames.All)),
                double.TryParse(best, NumberStyles.AllowDecimalPoint | NumberStyles.AllowExponent, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
                    ? value
                    : throw InputErrors.Only(place, $"{UserText.Quote(best)} is not a number such as 930 or 12.5"));
        })]);
    }

    public double? Of(Trial trial)
    {
        var (path, objective) = (trial.Path?.Replace('\\', '/'), ObjectiveNames.Of(trial.Problem.Objective.Kind));
        return values.Where(value => value.Objective == objective && path?.EndsWith($"/{value.File.TrimStart('/')}", StringComparison.Ordinal) == true).Min(value => (double?)value.Best);
    }
}
