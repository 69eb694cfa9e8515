using System.Globalization;
using System.Text;
using System.Xml;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Formats;

/// <summary>Writes a shop's net as a place/transition net of ISO/IEC 15909-2, with its times as tool-specific data.</summary>
internal sealed class PnmlWriter
{
    private const string Grammar = "http://www.pnml.org/version-2009/grammar/";
    private const int MostAlternatives = 50_000;
    private const int Spacing = 100;
    private const int ColumnsPerOperation = 4;

    private readonly XmlWriter xml;
    private readonly Shop shop;
    private readonly PetriNet net;
    private readonly HashSet<string> ids = ["net", "page"];

    private PnmlWriter(XmlWriter xml, Shop shop) => (this.xml, this.shop, net) = (xml, shop, new PetriNet(shop));

    public static IReadOnlyList<string> Write(ShopDocument document, Stream stream)
    {
        var shop = ShopValidator.Validate(document);
        if (shop.Operations.Sum(operation => operation.Alternatives.Length) > MostAlternatives)
        {
            throw InputErrors.TooMany("PNML", "pairs of an operation and a machine that can do it", MostAlternatives);
        }

        using (var xml = XmlWriter.Create(stream, new XmlWriterSettings { Indent = true, NewLineChars = "\n", Encoding = new UTF8Encoding(false) }))
        {
            new PnmlWriter(xml, shop).WriteNet();
        }

        stream.WriteByte((byte)'\n');
        var notes = Losses.Of(document, "PNML", ShopParts.Ids | ShopParts.TimeUnit | ShopParts.Releases | ShopParts.Waits | ShopParts.Workers | ShopParts.Tools
            | ShopParts.Loads | ShopParts.Unlimited | ShopParts.Branches);
        if (shop.Uses(ShopFeatures.Loads))
        {
            notes.Add("PNML has no colours, so a load there may hold any families and sizes");
        }

        if (shop.Workers.Any(worker => !worker.Calendar.IsAlways) || shop.Operations.Any(step => step.Modes.Any(mode => !mode.Workers.IsEmpty)))
        {
            notes.Add("PNML has the workers' places, but not their hours, nor which of them an operation names and their own times");
        }

        return notes;
    }

    /// <summary>Each job has a band, with its route from left to right, the machines one below, and then workers and tools.
    /// Nodes of one column stand under each other.</summary>
    private static List<(int X, int Y)> Arrange(List<(int Band, int Column)> cells)
    {
        var stacks = new Dictionary<(int Band, int Column), int>();
        var rows = cells.ConvertAll(cell => (stacks[cell] = stacks.GetValueOrDefault(cell) + 1) - 1);
        var (tops, top) = (new Dictionary<int, int>(), 1);
        foreach (var band in stacks.GroupBy(stack => stack.Key.Band, stack => stack.Value).OrderBy(band => band.Key))
        {
            tops[band.Key] = top;
            top += band.Max();
        }

        return [.. cells.Zip(rows, (cell, row) => (2 * Spacing * (cell.Column + 1), Spacing * (tops[cell.Band] + row)))];
    }

    private void WriteNet()
    {
        var marking = Marking.Initial(net);
        var spots = Arrange([.. net.Places.Select(CellOf), .. net.Transitions.Select(CellOf)]);
        xml.WriteStartElement("pnml", Grammar + "pnml");
        Open("net", "id", "net", "type", Grammar + "ptnet");
        Label("name", shop.Name);
        Extra("timeUnit", shop.TimeUnit.Symbol);
        Open("page", "id", "page");
        var places = new List<string>();
        foreach (var (number, place) in net.Places.Index())
        {
            places.Add(OpenNode("place", NetIds.OfPlace(net, number), spots[number]));
            if (marking.Tokens(number) > 0)
            {
                Label("initialMarking", marking.Tokens(number).ToString(CultureInfo.InvariantCulture));
            }

            if (place.Kind is PlaceKind.InProcess or PlaceKind.Available || place.Delay > SimTime.Zero)
            {
                Extra("delay", (place.Kind == PlaceKind.Available ? shop.Jobs[place.Job].Release : place.Delay).ToString());
            }

            xml.WriteEndElement();
        }

        var arcs = new List<(string Source, string Target, int Weight)>();
        foreach (var (number, transition) in net.Transitions.Index())
        {
            var id = OpenNode("transition", NetIds.OfTransition(net, number), spots[places.Count + number]);
            xml.WriteEndElement();
            arcs.AddRange(net.InputsOf(transition).ToArray().Concat(net.LoopsOf(transition)).Select(arc => (places[arc.Place], id, arc.Weight)));
            arcs.AddRange(net.OutputsOf(transition).ToArray().Concat(net.LoopsOf(transition)).Select(arc => (id, places[arc.Place], arc.Weight)));
        }

        foreach (var (number, arc) in arcs.Index())
        {
            Open("arc", "id", NewId($"arc{number + 1}"), "source", arc.Source, "target", arc.Target);
            if (arc.Weight > 1)
            {
                Label("inscription", arc.Weight.ToString(CultureInfo.InvariantCulture));
            }

            xml.WriteEndElement();
        }

        xml.WriteEndDocument();
    }

    private (int Band, int Column) CellOf(Place place, int number) => place.Kind switch
    {
        PlaceKind.Available => (place.Job, 0),
        PlaceKind.Completed => (place.Job, ColumnsPerOperation * shop.Jobs[place.Job].Route.Length),
        _ when place.Operation >= 0 => CellOf(place.Operation, place.Kind == PlaceKind.InProcess ? 2 : 0),
        _ when place.Machine < 0 =>
            (shop.Jobs.Length + 1, 2 * (place.Kind == PlaceKind.Tool ? shop.Workers.Length + net.ToolOfPlace(number) : net.WorkerOfPlace(number))),
        _ => (shop.Jobs.Length, 2 * place.Machine),
    };

    private (int Band, int Column) CellOf(Transition transition, int number) =>
        transition is { Operation: < 0, Machine: < 0 } ? (shop.Jobs.Length + 1, (2 * net.WorkerOfTransition(number)) + 1)
        : transition.Operation < 0 ? (shop.Jobs.Length, (2 * transition.Machine) + 1)
        : CellOf(transition.Operation, transition.Kind is TransitionKind.End or TransitionKind.Fail ? 3 : 1);

    private (int Band, int Column) CellOf(int operation, int column) => (shop.JobOf(operation), (ColumnsPerOperation * shop.PositionOf(operation)) + column);

    private string OpenNode(string element, string name, (int X, int Y) spot)
    {
        var id = NewId(name);
        Open(element, "id", id);
        Label("name", name);
        Open("graphics");
        Open("position", "x", spot.X.ToString(CultureInfo.InvariantCulture), "y", spot.Y.ToString(CultureInfo.InvariantCulture));
        xml.WriteEndElement();
        Open("dimension", "x", "30", "y", "30");
        xml.WriteEndElement();
        xml.WriteEndElement();
        return id;
    }

    // Some tools show ids as names, and take only letters, digits and underscores.
    private string NewId(string name)
    {
        var id = string.Concat(name.Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '_'));
        while (!ids.Add(id))
        {
            id = FormattableString.Invariant($"{id}_{ids.Count}");
        }

        return id;
    }

    private void Label(string element, string text)
    {
        Open(element);
        xml.WriteElementString("text", Grammar + "pnml", string.Concat(text.EnumerateRunes().Select(letter => letter.Value is 0xFFFE or 0xFFFF ? Rune.ReplacementChar : letter)));
        xml.WriteEndElement();
    }

    private void Extra(string element, string value)
    {
        Open("toolspecific", "tool", "PetNMA", "version", "1");
        xml.WriteElementString(element, Grammar + "pnml", value);
        xml.WriteEndElement();
    }

    /// <param name="attributes">Names and values in turn.</param>
    private void Open(string element, params ReadOnlySpan<string> attributes)
    {
        xml.WriteStartElement(element, Grammar + "pnml");
        for (var name = 0; name < attributes.Length; name += 2)
        {
            xml.WriteAttributeString(attributes[name], attributes[name + 1]);
        }
    }
}
