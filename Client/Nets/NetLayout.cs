using System.Text.Json;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Nets;

/// <summary>A net as js/net/model.js reads it. Nodes are rows of numbers, since ids would be most of the message.</summary>
/// <param name="Nodes">
/// Kind, lane, machine, step, column, row and delay; -1 where there is no lane, machine, step or delay.
/// That of a worker, a tool or a component ends with its name.
/// </param>
/// <param name="Arcs">From and to, in turns.</param>
internal sealed record NetDrawing(string[] Kinds, int PlaceKinds, string[] Jobs, string[] Machines, double[][] Nodes, int[] Arcs)
{
    /// <summary>The titles of the lanes of workers and tools, which come before those of the jobs.</summary>
    public string[] Bands { get; init; } = [];

    /// <summary>Of workers, tools and components.</summary>
    public string[] Names { get; init; } = [];
}

/// <summary>
/// Puts each job's nodes on a grid: its steps follow each other, branches too, and each machine that can do a step has a row, counted
/// from the middle of the lane. All that a step waits for stands in one column. The machines' own nodes belong to no lane.
/// A trip is a small loop above the place where the job waits.
/// </summary>
internal sealed class NetLayout
{
    private const double LoopReach = 0.75;
    private const double TripRow = -0.625;

    private static readonly string[] PlaceKinds = Enum.GetNames<PlaceKind>();
    private static readonly string[] Kinds = [.. PlaceKinds.Concat(Enum.GetNames<TransitionKind>()).Select(JsonNamingPolicy.CamelCase.ConvertName)];

    private readonly OrderedDictionary<string, NetNode> nodes = [];
    private readonly OrderedDictionary<string, double> laneWidths = [];
    private readonly Dictionary<(string Job, int? Step), List<string>> alternatives = [];
    private readonly HashSet<(string? Job, int? Step)> begun = [];
    private readonly List<(NetNode From, string Place)> joins = [];
    private readonly List<int> arcs = [];
    private readonly PlaceIndex places;
    private readonly double firstColumn;

    public NetLayout(NetDescription net, NetScope scope)
    {
        (Scope, places) = (scope, PlaceIndex.Of(net));
        var work = net.Transitions.Where(scope.Holds).Take(NetScope.MostTransitions + 1).ToList();
        HasTrips = work.Exists(transition => transition.Kind == TransitionKind.Depart);
        IsCut = work.Count > NetScope.MostTransitions;
        firstColumn = HasTrips || work.Exists(transition => transition.Kind == TransitionKind.TakeTools) ? LoopReach : 0;
        work.Take(NetScope.MostTransitions).ToList().ForEach(AddTransition);
        foreach (var (from, place) in joins.Where(join => nodes.ContainsKey(join.Place)))
        {
            nodes[place].Component = from.Job;
            arcs.AddRange([from.Position, nodes[place].Position]);
        }

        var used = work.Select(transition => transition.Machine).Append(scope.Machine).ToHashSet();
        bool IsShown(string? machine) => scope == NetScope.Whole || (machine is not null && used.Contains(machine));
        var crew = net.Transitions.Where(transition => IsShown(transition.Machine)).Select(transition => transition.Worker).OfType<string>().ToHashSet();
        bool IsOwn(NetTransition transition) => transition.Machine is null ? crew.Contains(transition.Worker!) : IsShown(transition.Machine);
        net.Transitions.Where(transition => transition.Job is null && IsOwn(transition)).ToList().ForEach(AddTransition);

        string[] machines = [.. net.Places.Where(place => place.Job is null).Select(place => place.Machine).OfType<string>().Distinct().Where(IsShown)];
        var positions = machines.Index().ToDictionary(entry => entry.Item, entry => entry.Index);
        var bands = new NetBands(nodes.Values, laneWidths.Values.DefaultIfEmpty().Max());
        double[][] packed = [.. nodes.Values.Select(node => Pack(node, positions, bands))];
        Drawing = new(Kinds, PlaceKinds.Length, [.. laneWidths.Keys], machines, packed, [.. arcs]) { Bands = [.. bands.Titles], Names = [.. bands.Names] };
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
        var (kind, room) = (transition.Kind, HasTrips ? 0.5 : 0);
        if (kind == TransitionKind.Start && begun.Add((transition.Job, transition.Index)))
        {
            Gather(transition);
        }

        var inputs = transition.Inputs.Distinct().Select(id => AddPlace(id, column: null)).ToList();
        var own = inputs.Concat(kind == TransitionKind.TakeTools ? transition.Outputs.Select(id => AddPlace(id, column: null)) : [])
            .Where(node => node.Job is not null).MaxBy(node => node.Column);
        var from = own?.Column ?? 0;
        var (column, next) = kind switch
        {
            TransitionKind.Start => (from + 1 + room, from + 2 + room),
            TransitionKind.Fail => (from - 1, from),
            TransitionKind.Depart or TransitionKind.TakeTools => (from - LoopReach, from),
            TransitionKind.Arrive or TransitionKind.ReturnTools => (from + LoopReach, from),
            _ => (from + 1, from + 2 + room),
        };
        var self = Add(transition.Id, new(nodes.Count, PlaceKinds.Length + (int)kind, transition.Job, transition.Machine, transition.Index, null)
        {
            Column = column,
            Row = (own?.Row ?? 0) + (kind == TransitionKind.Depart ? TripRow : 0),
            Transition = kind,
            Worker = transition.Worker,
        });
        arcs.AddRange(inputs.SelectMany(input => new[] { input.Position, self.Position }));
        foreach (var id in transition.Outputs.Distinct())
        {
            AddOutput(self, id, next);
        }
    }

    private void AddOutput(NetNode transition, string id, double column)
    {
        if (PlaceOf(id).Job is { } job && job != transition.Job)
        {
            // The assembly's own step finds it a place.
            joins.Add((transition, id));
            return;
        }

        var node = AddPlace(id, column);
        node.Row = node.Place == PlaceKind.Transit ? transition.Row : node.Row;
        if (node.Place == PlaceKind.Completed && node.Column < column)
        {
            Move(node, column);
        }

        arcs.AddRange([transition.Position, node.Position]);
    }

    /// <summary>Brings all that a step waits for to the end of its lane, one above the other.</summary>
    private void Gather(NetTransition start)
    {
        var ids = start.Inputs.Distinct().Where(id => PlaceOf(id).Job == start.Job).ToList();
        var column = ids.Exists(nodes.ContainsKey) ? laneWidths[start.Job!] : AddPlace(ids[0], column: null).Column;
        foreach (var (position, id) in ids.Index())
        {
            var node = AddPlace(id, column);
            node.Row = (position + 1) / 2 * (position % 2 == 0 ? -1 : 1) * (HasTrips ? 1.25 : 0.7);
            Move(node, column);
        }
    }

    private NetPlace PlaceOf(string id) => places.Find(id) ?? throw new InvalidOperationException($"An arc names the place '{id}', which the net lacks.");

    // A place that no drawn arc leads to begins a new stretch of its lane.
    private NetNode AddPlace(string id, double? column)
    {
        if (nodes.TryGetValue(id, out var known))
        {
            return known;
        }

        var place = PlaceOf(id);
        column ??= place.Job is not null && laneWidths.TryGetValue(place.Job, out var last) ? last + 4 : firstColumn;
        return Add(id, new(nodes.Count, (int)place.Kind, place.Job, place.Machine, place.Index, place.Delay)
        {
            Column = column.Value,
            Place = place.Kind,
            Worker = place.Worker,
            Tool = place.Tool,
        });
    }

    private NetNode Add(string id, NetNode node)
    {
        nodes.Add(id, node);
        if (node.Job is null)
        {
            return node;
        }

        Move(node, node.Column);
        alternatives.TryAdd((node.Job, node.Step), []);
        if (node.Machine is not null && alternatives[(node.Job, node.Step)] is var rows && !rows.Contains(node.Machine))
        {
            rows.Add(node.Machine);
        }

        return node;
    }

    private void Move(NetNode node, double column) => laneWidths[node.Job!] = Math.Max(laneWidths.GetValueOrDefault(node.Job!), node.Column = column);

    private double[] Pack(NetNode node, Dictionary<string, int> machines, NetBands bands)
    {
        var machine = node.Machine is null ? -1 : machines.GetValueOrDefault(node.Machine, -1);
        if (bands.SpotOf(node) is var (band, column, row, name))
        {
            return [node.Kind, band, machine, -1, column, row, -1, name];
        }

        var rows = node.Job is null ? null : alternatives[(node.Job, node.Step)];
        return
        [
            node.Kind,
            node.Job is null ? -1 : bands.Titles.Count + laneWidths.IndexOf(node.Job),
            machine,
            node.Step ?? -1,
            rows is null ? 0 : node.Column,
            rows is null ? 0 : node.Machine is null ? node.Row : rows.IndexOf(node.Machine) - ((rows.Count - 1) / 2.0),
            node.Delay ?? -1,
            .. node.Component is null ? [] : new double[] { bands.Name(node.Component) },
        ];
    }
}

/// <param name="Kind">A position in the drawing's list of kinds.</param>
internal sealed record NetNode(int Position, int Kind, string? Job, string? Machine, int? Step, double? Delay)
{
    public double Column { get; set; }

    /// <summary>Of a node that is on no machine.</summary>
    public double Row { get; set; }

    public PlaceKind? Place { get; init; }

    public TransitionKind? Transition { get; init; }

    public string? Worker { get; init; }

    public string? Tool { get; init; }

    /// <summary>The other job from which the place gets its token.</summary>
    public string? Component { get; set; }
}
