using System.Text.Json;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Nets;

/// <summary>A net as js/net/model.js reads it. Nodes are rows of numbers, since ids would be most of the message.</summary>
/// <param name="Nodes">Kind, lane, machine, step, column, row and delay; -1 where there is no lane, machine, step or delay.</param>
/// <param name="Arcs">From and to, in turns.</param>
internal sealed record NetDrawing(string[] Kinds, int PlaceKinds, string[] Jobs, string[] Machines, double[][] Nodes, int[] Arcs);

/// <summary>
/// Puts each job's nodes on a grid: a column follows from the arcs that lead to a node, and each machine that can do
/// a step has a row, counted from the middle of the lane. The machines' own nodes belong to no lane.
/// A trip is a small loop above the place where the job waits.
/// </summary>
internal sealed class NetLayout
{
    private const double TripReach = 0.75;
    private const double TripRow = -0.625;

    private static readonly string[] PlaceKinds = Enum.GetNames<PlaceKind>();
    private static readonly string[] Kinds = [.. PlaceKinds.Concat(Enum.GetNames<TransitionKind>()).Select(JsonNamingPolicy.CamelCase.ConvertName)];

    private readonly OrderedDictionary<string, Node> nodes = [];
    private readonly OrderedDictionary<string, double> laneWidths = [];
    private readonly Dictionary<(string Job, int? Step), List<string>> alternatives = [];
    private readonly List<int> arcs = [];
    private readonly PlaceIndex places;

    public NetLayout(NetDescription net, NetScope scope)
    {
        (Scope, places) = (scope, PlaceIndex.Of(net));
        var work = net.Transitions.Where(scope.Holds).Take(NetScope.MostTransitions + 1).ToList();
        HasTrips = work.Exists(transition => transition.Kind == TransitionKind.Depart);
        IsCut = work.Count > NetScope.MostTransitions;
        work.Take(NetScope.MostTransitions).ToList().ForEach(AddTransition);

        var used = work.Select(transition => transition.Machine).Append(scope.Machine).ToHashSet();
        bool IsShown(string? machine) => scope == NetScope.Whole || used.Contains(machine);
        net.Transitions.Where(transition => transition.Job is null && IsShown(transition.Machine)).ToList().ForEach(AddTransition);

        string[] machines = [.. net.Places.Where(place => place.Job is null).Select(place => place.Machine).OfType<string>().Distinct().Where(IsShown)];
        var positions = machines.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        Drawing = new(Kinds, PlaceKinds.Length, [.. laneWidths.Keys], machines, [.. nodes.Values.Select(node => Pack(node, positions))], [.. arcs]);
    }

    public NetScope Scope { get; }

    /// <summary>True when even this scope is too large, and only its beginning is drawn.</summary>
    public bool IsCut { get; }

    public bool HasTrips { get; }

    public NetDrawing Drawing { get; }

    /// <summary>The positions in the drawing of those nodes that it holds.</summary>
    public int[] Find(IEnumerable<string> ids) => [.. ids.Select(nodes.IndexOf).Where(position => position >= 0)];

    // A lane's transitions come in the order of its route, so a node's inputs are placed before it.
    private void AddTransition(NetTransition transition)
    {
        var inputs = transition.Inputs.Select(id => AddPlace(id, column: null)).ToList();
        var from = inputs.Where(node => node.Job is not null).Select(node => node.Column).DefaultIfEmpty().Max();
        var room = HasTrips ? 0.5 : 0;
        var (column, next) = transition.Kind switch
        {
            TransitionKind.Start => (from + 1 + room, from + 2 + room),
            TransitionKind.Fail => (from - 1, from),
            TransitionKind.Depart => (from - TripReach, from),
            TransitionKind.Arrive => (from + TripReach, from),
            _ => (from + 1, from + 2 + room),
        };
        var self = Add(transition.Id, new(nodes.Count, PlaceKinds.Length + (int)transition.Kind, transition.Job, transition.Machine, transition.Index, column, null)
        {
            IsTrip = transition.Kind is TransitionKind.Depart or TransitionKind.Arrive,
        });
        arcs.AddRange(inputs.SelectMany(input => new[] { input.Position, self.Position }));
        arcs.AddRange(transition.Outputs.SelectMany(id => new[] { self.Position, AddPlace(id, next).Position }));
    }

    // A place that no drawn arc leads to begins a new stretch of its lane.
    private Node AddPlace(string id, double? column)
    {
        if (nodes.TryGetValue(id, out var known))
        {
            return known;
        }

        var place = places.Find(id) ?? throw new InvalidOperationException($"An arc names the place '{id}', which the net lacks.");
        column ??= place.Job is not null && laneWidths.TryGetValue(place.Job, out var last) ? last + 4 : HasTrips ? TripReach : 0;
        return Add(id, new(nodes.Count, (int)place.Kind, place.Job, place.Machine, place.Index, column.Value, place.Delay) { IsTrip = place.Kind == PlaceKind.Transit });
    }

    private Node Add(string id, Node node)
    {
        nodes.Add(id, node);
        if (node.Job is null)
        {
            return node;
        }

        laneWidths[node.Job] = Math.Max(laneWidths.GetValueOrDefault(node.Job), node.Column);
        alternatives.TryAdd((node.Job, node.Step), []);
        if (node.Machine is not null && alternatives[(node.Job, node.Step)] is var rows && !rows.Contains(node.Machine))
        {
            rows.Add(node.Machine);
        }

        return node;
    }

    private double[] Pack(Node node, Dictionary<string, int> machines)
    {
        var rows = node.Job is null ? null : alternatives[(node.Job, node.Step)];
        return
        [
            node.Kind,
            node.Job is null ? -1 : laneWidths.IndexOf(node.Job),
            node.Machine is null ? -1 : machines.GetValueOrDefault(node.Machine, -1),
            node.Step ?? -1,
            rows is null ? 0 : node.Column,
            node.IsTrip ? TripRow : rows is null || node.Machine is null ? 0 : rows.IndexOf(node.Machine) - ((rows.Count - 1) / 2.0),
            node.Delay ?? -1,
        ];
    }

    private sealed record Node(int Position, int Kind, string? Job, string? Machine, int? Step, double Column, double? Delay)
    {
        public bool IsTrip { get; init; }
    }
}
