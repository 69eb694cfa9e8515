using System.Text;
using System.Xml.Linq;
using PetNMA.Shared.Plans;

namespace PetNMA.Simulation.Formats.Exports;

/// <summary>A Gantt that needs no script, font or style from elsewhere, for a report or a printer.</summary>
internal sealed class GanttSvg
{
    private const double Width = 1400;
    private const double Top = 68;
    private const double RowHeight = 30;
    private const double BarHeight = 21;
    private const double LaneHeight = 13;
    private const double Margin = 16;
    private const double LetterWidth = 6.6;
    private const int LongestName = 28;
    private const int MostDigitsKept = 6;

    private const string Style = """
        text { font: 11px system-ui, sans-serif; fill: #18222b; dominant-baseline: central }
        .title { font-size: 16px; font-weight: 600 } .name { font-weight: 600 } .tick { fill: #5e6a76; text-anchor: middle }
        line { stroke: #e2e5e7 } .break { fill: #eceef0 }
        .operation { stroke: #5e6a76; stroke-width: .6 } .setup { fill: url(#setup); stroke: #5e6a76; stroke-width: .6 }
        .transport { fill: #414e5a } .lost { fill: #fdf2d9; stroke: #8d5700; stroke-dasharray: 3 2 } .repair { fill: url(#repair); stroke: #c4281f }
        """;

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";
    private static readonly string[] JobColours = ["#cfe2f3", "#cdebd8", "#e3d8f3", "#c9e9ee", "#e0ebc4", "#d6dbf5", "#c8ece2", "#f0d6ec"];

    private readonly Timesheet sheet;
    private readonly Dictionary<string, int> jobNumbers;
    private readonly Dictionary<string, GanttRow> rows;
    private readonly Dictionary<string, double> tops = [];
    private readonly double left;
    private readonly TimeAxis axis;

    private GanttSvg(Timesheet sheet)
    {
        this.sheet = sheet;
        jobNumbers = sheet.Entries.Select(entry => entry.Job).OfType<string>().Distinct().Index().ToDictionary(job => job.Item, job => job.Index);
        left = (2 * Margin) + (LetterWidth * Math.Min(LongestName, sheet.Machines.Max(machine => machine.Length)));
        axis = new TimeAxis(sheet);
        var byMachine = sheet.ByMachine;
        rows = sheet.Machines.ToDictionary(machine => machine, machine => GanttRow.Of(sheet, machine, byMachine[machine]));
        foreach (var machine in sheet.Machines)
        {
            tops[machine] = Bottom;
            Bottom += HeightOf(machine);
        }
    }

    private double Bottom { get; } = Top;

    public static byte[] Write(Timesheet sheet) => Encoding.UTF8.GetBytes(new GanttSvg(sheet).Draw().ToString());

    private static XElement Element(string name, string? style, params object?[] content) => new(Svg + name, style is null ? null : new XAttribute("class", style), content);

    private static XAttribute[] At(params (string Name, double Value)[] values) => [.. values.Select(pair => new XAttribute(pair.Name, Math.Round(pair.Value, 2)))];

    private static XElement Text(string? style, double x, double y, string text) => Element("text", style, At(("x", x), ("y", y)), text);

    private static XElement Hatching(string id, string ground, string stripe, int angle) => Element(
        "pattern",
        null,
        new XAttribute("id", id),
        new XAttribute("patternUnits", "userSpaceOnUse"),
        new XAttribute("patternTransform", $"rotate({angle})"),
        At(("width", 5), ("height", 5)),
        Element("rect", null, At(("width", 5), ("height", 5)), new XAttribute("fill", ground)),
        Element("rect", null, At(("width", 1.2), ("height", 5)), new XAttribute("fill", stripe)));

    /// <summary>A closing number stays, since orders and machines tend to begin alike.</summary>
    private static string Fit(string text, double width)
    {
        var room = (int)(width / LetterWidth);
        if (text.Length <= room || room < 4)
        {
            return text.Length <= room ? text : "";
        }

        var digits = text.Reverse().TakeWhile(char.IsAsciiDigit).Take(Math.Min(MostDigitsKept, room - 1)).Count();
        return $"{string.Concat(text.EnumerateRunes().Take(room - 1 - digits))}…{text[^digits..]}";
    }

    private XElement Draw()
    {
        var height = Bottom + 44;
        var breaks = sheet.Calendars.ToDictionary(calendar => calendar.Machine, calendar => calendar.Breaks);
        return Element(
            "svg",
            null,
            new XAttribute("viewBox", FormattableString.Invariant($"0 0 {Width} {height}")),
            At(("width", Width), ("height", height)),
            Element("title", null, sheet.Title),
            Element("style", null, Style),
            Element("defs", null, Hatching("setup", "#fff", "#929eaa", 90), Hatching("repair", "#fde9e7", "#c4281f", 45)),
            Element("rect", null, At(("width", Width), ("height", height)), new XAttribute("fill", "#fff")),
            Text("title", Margin, 22, $"{sheet.Title} ({(sheet.Epoch is { } epoch ? epoch.Zone.Id : sheet.TimeUnit)})"),
            sheet.Machines.Select(machine => breaks.GetValueOrDefault(machine, []).Select(pause => Box("break", pause, tops[machine], HeightOf(machine)))),
            axis.Ticks().Select(tick => new[] { Element("line", null, At(("x1", X(tick)), ("x2", X(tick)), ("y1", Top - 6), ("y2", Bottom))), Text("tick", X(tick), Top - 16, axis.Label(tick)) }),
            sheet.Machines.Select(Row),
            Legend());
    }

    private double HeightOf(string machine) => Math.Max(RowHeight, (LaneHeight * rows[machine].Lanes) + RowHeight - BarHeight);

    private XElement Row(string machine)
    {
        var (top, height) = (tops[machine], HeightOf(machine));
        var share = (height - RowHeight + BarHeight) / rows[machine].Lanes;
        return Element(
            "g",
            null,
            Element("line", null, At(("x1", Margin), ("x2", Width - Margin), ("y1", top + height), ("y2", top + height))),
            Text("name", Margin, top + (height / 2), Fit(machine, (LetterWidth * LongestName) + 1)),
            rows[machine].Blocks.SelectMany(
                block => block.First.Segments ?? [new(block.First.Start, block.First.End)],
                (block, piece) => Bar(block, piece, top + 4 + (block.Lane * share), share)));
    }

    private XElement Bar(GanttBlock block, Period piece, double top, double height)
    {
        var (entry, room) = (block.First, X(piece.End) - X(piece.Start) - 4);
        var kind = entry.Kind.ToString().ToLowerInvariant();
        var box = entry.Kind == EntryKind.Transport ? Box(kind, piece, top + height + 1, 2) : Box(kind, piece, top, height);
        box?.SetAttributeValue("fill", entry.Kind == EntryKind.Operation ? JobColours[jobNumbers[entry.Job!] % JobColours.Length] : null);
        var words = block.Entries.Count > 1
            ? [$"{block.Entries.Count} orders", string.Join(", ", block.Entries.Select(part => part.Job))]
            : new[] { entry.Job, entry.Crew, Pieces(entry) }.OfType<string>().ToArray();
        var label = entry.Kind is not (EntryKind.Operation or EntryKind.Lost) ? ""
            : Enumerable.Range(1, words.Length).Select(count => string.Join(" · ", words[..count])).LastOrDefault(text => Fit(text, room) == text)
                ?? Fit(words[0], room);
        var what = entry.Job is null ? "" : $" {string.Join("; ", block.Entries.Select(Describe))}";
        return Element(
            "g",
            null,
            Element("title", null, $"{kind}{what}: {axis.Label(entry.Start)} to {axis.Label(entry.End)}"),
            box,
            label.Length == 0 ? null : Text(null, X(piece.Start) + 3, top + (height / 2) + 0.5, label));
    }

    private string Describe(Entry entry)
    {
        var step = sheet.LabelsOf(entry).StepAt(entry.Index);
        var name = $"step {step?.Step ?? $"{entry.Index + 1}"} {step?.Name}".TrimEnd();
        return string.Join(", ", new[] { entry.Job, name, Pieces(entry), entry.Crew is null ? null : $"by {entry.Crew}" }.OfType<string>());
    }

    private string? Pieces(Entry entry) => (entry.Pieces ?? sheet.LabelsOf(entry).Quantity, sheet.LabelsOf(entry).Part) switch
    {
        (null, var part) => part,
        (var quantity, null) => $"{quantity} pieces",
        var (quantity, part) => $"{quantity} × {part}",
    };

    private XElement? Box(string style, Period period, double top, double height) => period.End < axis.From || period.Start > axis.Until
        ? null
        : Element("rect", style, At(("x", X(period.Start)), ("y", top), ("width", Math.Max(0.6, X(period.End) - X(period.Start))), ("height", height)));

    private IEnumerable<XElement[]> Legend() => sheet.Entries.Select(entry => entry.Kind).Distinct().Order().Select(kind => kind.ToString().ToLowerInvariant())
        .Concat(sheet.Calendars.Any(calendar => calendar.Breaks.Count > 0) ? ["break"] : [])
        .Select((kind, position) => new[]
        {
            Element("rect", kind, At(("x", left + (position * 100)), ("y", Bottom + (kind == "transport" ? 21 : 16)), ("width", 18), ("height", kind == "transport" ? 2 : 12)), new XAttribute("fill", JobColours[0])),
            Text(null, left + (position * 100) + 24, Bottom + 22, kind),
        });

    private double X(double time) => left + ((Width - left - (3 * Margin)) * axis.ShareAt(time));
}
