using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>A table under its header, with the errors and notes that reading it gives.</summary>
internal sealed class Sheet
{
    private const int MostNotes = 50;

    private readonly OrderedDictionary<string, (string? First, int Count)> notes = [];
    private readonly int[] slots;

    public Sheet(Table table, Header header)
    {
        (Table, Header) = (table, header);
        Taken = [.. header.Headings.Where(heading => heading.Field is not null).Except(header.Spread)];
        if (header.Spread is [var first, ..])
        {
            // Unfolding fills these, which have no column.
            var unit = (first.Field == Field.Route ? first.Seconds : null) ?? header[Field.Job]?.Seconds;
            Field[] unfolded = [Field.Machine, Field.Duration];
            Taken.AddRange([.. unfolded.Where(field => !Taken.Exists(heading => heading.Field == field))
                .Select(field => new Heading(-1, first.Text, field, unit, null))]);
        }

        slots = Array.ConvertAll(Enum.GetValues<Field>(), field => Taken.FindIndex(heading => heading.Field == field));
    }

    public Table Table { get; }

    public Header Header { get; }

    public InputErrors Errors { get; } = new();

    /// <summary>The columns that hold a field. A row of operations keeps only their cells, in this order.</summary>
    public List<Heading> Taken { get; }

    public List<string> Notes =>
    [
        .. notes.Take(MostNotes).Select(note => note.Value switch
        {
            (null, _) => note.Key,
            (var first, 1) => $"{first}: {note.Key}",
            var (first, count) => Invariant($"{first} and {count - 1:N0} more: {note.Key}"),
        }),
        .. notes.Count > MostNotes ? new[] { Invariant($"and {notes.Count - MostNotes:N0} more notes") } : [],
    ];

    public Cell this[Row row, Field field] => row[slots[(int)field]];

    public bool Has(Field field) => slots[(int)field] >= 0;

    public Heading HeadingOf(Field field) => Taken[slots[(int)field]];

    public void Set(Row row, Field field, Cell cell) => row.Cells[slots[(int)field]] = cell;

    /// <summary>A copy of the row with another value.</summary>
    public Row With(Row row, Field field, Cell cell) => row with { Cells = [.. row.Cells[..slots[(int)field]], cell, .. row.Cells[(slots[(int)field] + 1)..]] };

    public string Line(Row row) => Table.Line(row.Number);

    public string Place(Row row, Field field) => $"{Table.Name}, {Spot(row, field)}";

    public void Error(Row row, Field field, string cause) => Errors.Add(Place(row, field), cause);

    /// <summary>Reports a cell's fault, and gives no value.</summary>
    public double? Refuse(Row row, Field field, string cause)
    {
        Error(row, field, this[row, field] is { Kind: CellKind.Broken } broken ? broken.Text : $"{this[row, field].Quoted} {cause}");
        return null;
    }

    /// <summary>The same note from many rows is given once, with the first of them and their number.</summary>
    public void Note(string text, Row? row = null, Field? field = null) => notes[text] = notes.TryGetValue(text, out var seen)
        ? (seen.First, seen.Count + 1)
        : (row is null ? null : Spot(row, field), 1);

    private string Spot(Row row, Field? field) =>
        field is { } known && Has(known) && (HeadingOf(known).Column < 0 ? row.Origin?.Column : HeadingOf(known)) is { } heading
            ? Table.Spot(row.Number, heading.Column, heading.Text)
            : Line(row);
}
