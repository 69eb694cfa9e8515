using System.Text.RegularExpressions;

namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Reads a cell that lists several machines. What may also stand inside a name parts it only where the parts look like names.</summary>
/// <param name="cells">Those of the whole column.</param>
internal sealed partial class NameLists(IEnumerable<Cell> cells)
{
    /// <summary>What a worksheet's cell can hold. A longer one is no list.</summary>
    public const int LongestCell = 32_767;

    private const string Sure = @"[,;|、，]|\s(?i:or|oder)\s";
    private const string Likely = @"[/\\\n]";
    private const string Joint = @"[+&]|\s(?i:and|und)\s";

    private readonly HashSet<string> known = [.. cells.Distinct().SelectMany(cell => Split(cell.Text, Sure)).Select(SheetNames.Key)];
    private readonly Dictionary<Cell, List<Cell>> read = [];

    /// <summary>At the first of the patterns that parts the text outside brackets.</summary>
    public static List<string> Split(string text, params string[] separators)
    {
        var inside = text.Length > LongestCell ? null : Bracketed().Replace(text, match => $"({new string('_', match.Length - 2)})");
        foreach (var separator in inside is null ? [] : separators)
        {
            var parts = new List<string>();
            foreach (var range in Regex.EnumerateSplits(inside, separator, RegexOptions.CultureInvariant))
            {
                parts.Add(text[range].Trim());
            }

            if (parts.Count > 1 && parts.FindAll(part => part.Length > 0) is [_, ..] filled)
            {
                return filled;
            }
        }

        return [text];
    }

    /// <summary>A comma may be a decimal mark, so it is tried last.</summary>
    public static List<Cell> Times(Cell cell) => cell.IsEmpty ? [] : cell.Kind != CellKind.Text ? [cell]
        : Split(Unwrapped(cell.Lines ?? cell.Text), @"[-=]*>|[→⇒➔;|/\n]|,\s|\sor\s", ",", "(?<=[0-9])[ -]+(?=[0-9])").ConvertAll(Cell.Of);

    public static bool MayBeList(Cell name) => Split(name.Text, Likely, Joint).Count > 1;

    /// <summary>The name as a cell must spell it to be read as one.</summary>
    public string Written(string name) => Names(Cell.Of(name)) is [var one] && one.Text == Cell.Of(name).Text ? name : $"\"{name}\"";

    public List<Cell> Names(Cell cell) => read.TryGetValue(cell, out var names) ? names : read[cell] = cell switch
    {
        { Kind: not CellKind.Text } or { IsEmpty: true } or { IsNothing: true } => [cell],
        { Text: ['"', .. var one, '"'] } when !one.All(char.IsLetterOrDigit) && (!one.Contains('"') || one[0] == '"') => [Cell.Of(one)],
        _ => Parts(Unwrapped(cell.Lines ?? cell.Text)) is var parts && parts.Count > 1
            ? [.. parts.Select(part => Cell.Of(part.Trim('\'', '"'))).DistinctBy(part => SheetNames.Key(part.Text))]
            : [Cell.Of(parts[0])],
    };

    private static string Unwrapped(string text) =>
        text is ['[' or '{' or '(', _, .., ']' or '}' or ')'] && !text.AsSpan()[1..^1].ContainsAny("[{(") ? text[1..^1] : text;

    // "Lathe 1, 2" names Lathe 2.
    private static List<string> Completed(List<string> parts) => parts[0].TrimEnd("0123456789".ToCharArray()) is var stem && stem != parts[0]
        && parts.Skip(1).All(part => part.All(char.IsAsciiDigit)) ? [parts[0], .. parts.Skip(1).Select(number => stem + number)] : parts;

    private List<string> Parts(string text) =>
    [
        .. Completed(Split(text, Sure))
            .SelectMany(part => Tried(part, Likely, parts => parts.TrueForAll(name => name.All(char.IsAsciiDigit))
                || parts.TrueForAll(name => name.Length > 1 && char.IsLetter(name[0]) && char.IsLower(name[0]) == char.IsLower(parts[0][0]))))
            .SelectMany(part => Tried(part, Joint, parts => parts.TrueForAll(name => char.IsAsciiDigit(name[^1]))))
            .SelectMany(part => Series().IsMatch(part) ? Split(part, "(?<=[0-9]) ") : [part])
            .SelectMany(part => Tried(part, " ", _ => false)),
    ];

    private List<string> Tried(string text, string separator, Func<List<string>, bool> lookLikeNames) =>
        Completed(Split(text, separator)) is { Count: > 1 } parts && (parts.TrueForAll(part => known.Contains(SheetNames.Key(part))) || lookLikeNames(parts))
            ? parts
            : [text];

    [GeneratedRegex(@"\([^()]*\)|\[[^\[\]]*\]")]
    private static partial Regex Bracketed();

    // M1 M2, or VMC 1 VMC 2.
    [GeneratedRegex(@"^(?<stem>[^0-9]*)[0-9]+( \k<stem>[0-9]+)+$")]
    private static partial Regex Series();
}
