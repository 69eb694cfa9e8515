using System.Globalization;
using Microsoft.AspNetCore.WebUtilities;

namespace PetNMA.Client.Display;

/// <summary>What the address asks of a wall display. A wrong value is left out and noted, since nobody is there to correct it.</summary>
public sealed class DisplayOptions
{
    private const int ShortestPage = 2;
    private const int LongestPage = 600;
    private const int LongestQuote = 40;
    private static readonly string[] PanelNames = ["machines", "gantt", "figures", "net"];

    private readonly HashSet<string> panels = [];
    private readonly List<string> stations = [];
    private readonly List<string> mistakes = [];

    private DisplayOptions()
    {
    }

    /// <summary>As typed: only the shop can tell whether a comma parts two names or belongs to one.</summary>
    internal IReadOnlyList<string> Stations => stations;

    internal IReadOnlyList<string> Mistakes => mistakes;

    internal string? Theme { get; private set; }

    internal int PageSeconds { get; private set; } = 10;

    internal bool Machines => Shows("machines");

    internal bool Gantt => Shows("gantt");

    internal bool Figures => Shows("figures");

    /// <summary>Only when it is asked for: all four would leave none of them readable from afar.</summary>
    internal bool Net => panels.Contains("net");

    internal bool FiguresOnly => !Machines && !Gantt && !Net;

    internal static DisplayOptions Parse(string query)
    {
        var options = new DisplayOptions();
        foreach (var pair in new QueryStringEnumerable(query))
        {
            options.Take(pair.DecodeName().ToString(), pair.DecodeValue().ToString().Trim());
        }

        return options;
    }

    internal static string[] Split(string list) => list.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    internal static string Quote(string text) => $"“{(text.Length > LongestQuote ? text[..LongestQuote] + "…" : text)}”";

    private bool Shows(string panel) => panels.Count == 0 || panels.Contains(panel);

    private void Take(string name, string value)
    {
        var word = value.ToLowerInvariant();
        switch (name.ToLowerInvariant())
        {
            case "stations":
                stations.Add(value);
                break;
            case "panels":
                panels.UnionWith(Split(word).Intersect(PanelNames));
                mistakes.AddRange(Split(word).Except(PanelNames).Select(panel => $"No panel {Quote(panel)}: use machines, gantt, figures or net."));
                break;
            case "theme" when word is "light" or "dark":
                Theme = word;
                break;
            case "theme":
                mistakes.Add($"No theme {Quote(value)}: use light or dark.");
                break;
            case "pageseconds" when int.TryParse(value, CultureInfo.InvariantCulture, out var seconds) && seconds is >= ShortestPage and <= LongestPage:
                PageSeconds = seconds;
                break;
            case "pageseconds":
                mistakes.Add($"pageSeconds is {Quote(value)}: use a whole number from {ShortestPage} to {LongestPage}.");
                break;
            default:
                mistakes.Add($"No option {Quote(name)}: use stations, panels, theme or pageSeconds.");
                break;
        }
    }
}
