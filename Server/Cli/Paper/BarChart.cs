using System.Xml.Linq;

namespace PetNMA.Server.Cli.Paper;

internal sealed record Series(string Name, string Colour, bool Hollow = false);

internal sealed record Bar(double Value, string Label);

/// <param name="Bars">One for each series.</param>
internal sealed record BarGroup(string Label, string Detail, IReadOnlyList<Bar> Bars);

/// <summary>Groups of horizontal bars from a common zero. Each bar carries its figure, so there is no scale to read off.</summary>
internal sealed record BarChart(string Title, string Subtitle, IReadOnlyList<Series> Series, IReadOnlyList<BarGroup> Groups, IReadOnlyList<string> Notes)
{
    private const int Width = 840;
    private const int Margin = 24;
    private const int PlotLeft = 140;
    private const int PlotWidth = 460;
    private const int PlotTop = 108;
    private const int LegendPitch = 200;
    private const int Line = 18;
    private const int BarHeight = 14;
    private const int GroupGap = 14;
    private const string Muted = "#555";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private int GroupPitch => (Series.Count * Line) + GroupGap;

    public string ToSvg()
    {
        var values = Groups.SelectMany(group => group.Bars).Select(bar => bar.Value).Append(0).ToList();
        var scale = values.Max() > values.Min() ? PlotWidth / (values.Max() - values.Min()) : 0;
        var zero = PlotLeft - (values.Min() * scale);
        var bottom = PlotTop + (Groups.Count * GroupPitch) - GroupGap;
        var height = bottom + Margin + (Notes.Count * Line) + GroupGap;
        return Element(
            "svg",
            [("viewBox", FormattableString.Invariant($"0 0 {Width} {height}")), ("width", Width), ("height", height), ("role", "img"), ("font-family", "system-ui, sans-serif"), ("font-size", 13)],
            Element("title", [], Title),
            Element("desc", [], Subtitle),
            Element("rect", [("width", Width), ("height", height), ("fill", "#fff")]),
            Text(Margin, 36, Title, ("font-size", 19), ("font-weight", 600)),
            Text(Margin, 58, Subtitle, ("fill", Muted)),
            Series.Select((series, index) => Entry(series, PlotLeft + (index * LegendPitch), 76, BarHeight, series.Name)),
            Groups.Select((group, index) => Draw(group, PlotTop + (index * GroupPitch), zero, scale)),
            Element("line", [("x1", zero), ("x2", zero), ("y1", PlotTop - 4), ("y2", bottom), ("stroke", Muted)]),
            Notes.Select((note, index) => Text(Margin, bottom + Margin + 4 + (index * Line), note, ("fill", Muted)))) + "\n";
    }

    private static XElement Entry(Series series, double x, double y, double width, string label) => Element(
        "g",
        [],
        Element("rect", [("x", x), ("y", y), ("width", width), ("height", BarHeight), ("fill", series.Hollow ? "none" : series.Colour), ("stroke", series.Colour)]),
        Text(x + width + 6, y + BarHeight - 2, label));

    private static XElement Text(double x, double y, string words, params (string, object)[] style) => Element("text", [("x", x), ("y", y), .. style], words);

    private static XElement Element(string name, (string Name, object Value)[] attributes, params object[] content) =>
        new(Svg + name, attributes.Select(pair => new XAttribute(pair.Name, pair.Value is double number ? Math.Round(number, 1) : pair.Value)), content);

    private XElement Draw(BarGroup group, double top, double zero, double scale)
    {
        var middle = top + (Series.Count * Line / 2.0) + 3;
        return Element(
            "g",
            [],
            Text(Margin, group.Detail.Length == 0 ? middle : middle - (Line / 2), group.Label, ("font-weight", 600)),
            Text(Margin, middle + (Line / 2), group.Detail, ("fill", Muted)),
            group.Bars.Select((bar, index) => Entry(Series[index], zero + Math.Min(0, bar.Value * scale), top + (index * Line), Math.Abs(bar.Value * scale), bar.Label)));
    }
}
