using System.Xml.Linq;

namespace PetNMA.Benchmarks.Compare;

/// <summary>The mean gap against time, with a panel for each suite. Its middle tones show on a light page and on a dark one.</summary>
internal sealed class QualityPlot(List<Contest> contests, double until)
{
    private const int Columns = 3;
    private const int PanelWidth = 290;
    private const int PanelHeight = 220;
    private const int Legend = 34;
    private const int Left = 52;
    private const int Right = PanelWidth - 18;
    private const int Top = 26;
    private const int Bottom = PanelHeight - 38;
    private const string Ink = "#747c86";
    private const string OurColour = "#2f81f7";
    private const string TheirColour = "#d4690b";

    private static readonly XNamespace Svg = "http://www.w3.org/2000/svg";

    private readonly double from = contests[0].Ours.Keys.Append(until / 10).Min();

    public XElement Draw()
    {
        var suites = contests.GroupBy(contest => contest.Trial.Suite).ToList();
        var (width, height) = (Math.Clamp(suites.Count, 2, Columns) * PanelWidth, Legend + ((suites.Count + Columns - 1) / Columns * PanelHeight));
        var plot = Element("svg", ("viewBox", $"0 0 {width} {height}"), ("width", width), ("role", "img"), ("font-family", "sans-serif"), ("font-size", 13), ("fill", Ink));
        plot.Add(
            new XElement(Svg + "title", "Mean gap to the best value against time, for PetNMA and CP-SAT"),
            Text(8, 18, "Mean gap to the best value; lower is better", "start"),
            OurLine([(width - 220, 14), (width - 195, 14)]),
            Text(width - 186, 18, "PetNMA", "start"),
            TheirLine([(width - 115, 14), (width - 85, 14)]),
            Text(width - 79, 18, "CP-SAT", "start"),
            suites.Select((suite, index) => Panel(suite, index % Columns * PanelWidth, Legend + (index / Columns * PanelHeight))));
        return plot;
    }

    private static XElement[] OurLine(List<(double X, double Y)> points) =>
        [Line(points, OurColour, ("stroke-width", 2)), .. points.Select(point => Element("circle", ("cx", Math.Round(point.X, 1)), ("cy", Math.Round(point.Y, 1)), ("r", 3.5), ("fill", OurColour)))];

    private static XElement TheirLine(List<(double X, double Y)> points) => Line(points, TheirColour, ("stroke-width", 2));

    private static XElement GridLine(double x1, double y1, double x2, double y2) => Line([(x1, y1), (x2, y2)], Ink, ("stroke-opacity", 0.3));

    private static XElement Line(List<(double X, double Y)> points, string colour, (string, object) style) =>
        Element("polyline", ("points", string.Join(' ', points.Select(point => $"{point.X:0.#},{point.Y:0.#}"))), ("fill", "none"), ("stroke", colour), style);

    private static XElement Text(double x, double y, string text, string anchor, string weight = "normal") =>
        new(Svg + "text", Attributes(("x", Math.Round(x)), ("y", Math.Round(y)), ("text-anchor", anchor), ("font-weight", weight)), text);

    private static XElement Element(string name, params (string, object)[] attributes) => new(Svg + name, Attributes(attributes));

    private static IEnumerable<XAttribute> Attributes(params (string Name, object Value)[] attributes) => attributes.Select(attribute => new XAttribute(attribute.Name, attribute.Value));

    private XElement Panel(IGrouping<string, Contest> suite, int x, int y)
    {
        var ours = suite.First().Ours.Keys.Order().Select(limit => (Seconds: limit, Gap: suite.Average(contest => contest.Gap(contest.Ours[limit])))).ToList();

        // CP-SAT's line begins when it has a plan for the whole suite.
        var theirs = Enumerable.Range(0, 91).Select(step => step == 90 ? until : from * Math.Pow(until / from, step / 90.0))
            .Where(seconds => suite.All(contest => contest.TheirsAt(seconds) is not null))
            .Select(seconds => (Seconds: seconds, Gap: suite.Average(contest => contest.Gap(contest.TheirsAt(seconds)!)))).ToList();
        var highest = Math.Max(0.4, ours.Concat(theirs).Max(point => point.Gap));
        var decade = Math.Pow(10, Math.Floor(Math.Log10(highest / 4)));
        var tick = decade * Array.Find([1, 2, 5, 10], factor => 4 * factor * decade >= highest);
        var (low, high) = ((int)Math.Floor(Math.Min(0, ours.Concat(theirs).Min(point => point.Gap)) / tick), (int)Math.Ceiling(highest / tick));
        var firstPower = (int)Math.Ceiling(Math.Log10(from) - 1e-9);

        return new XElement(
            Svg + "g",
            Attributes(("transform", $"translate({x} {y})")),
            Text(Left, 14, suite.Key, "start", "bold"),
            Enumerable.Range(low, high - low + 1).Select(step => step * tick).Select(gap => new[] { GridLine(Left, Y(gap), Right, Y(gap)), Text(Left - 7, Y(gap) + 4, $"{gap:0.#}%", "end") }),
            Enumerable.Range(firstPower, (int)Math.Floor(Math.Log10(until) + 1e-9) - firstPower + 1).Select(power => Math.Pow(10, power))
                .Select(seconds => new[] { GridLine(X(seconds), Top, X(seconds), Bottom), Text(X(seconds), Bottom + 18, $"{seconds:0.####} s", "middle") }),
            TheirLine(theirs.ConvertAll(point => (X(point.Seconds), Y(point.Gap)))),
            OurLine(ours.ConvertAll(point => (X(point.Seconds), Y(point.Gap)))));

        double Y(double gap) => Bottom - ((Bottom - Top) * ((gap / tick) - low) / (high - low));
    }

    private double X(double seconds) => Left + ((Right - Left) * Math.Log(seconds / from) / Math.Log(until / from));
}
