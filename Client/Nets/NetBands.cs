using PetNMA.Shared.Nets;

namespace PetNMA.Client.Nets;

/// <summary>
/// The lanes above the jobs. Workers stand side by side, each as away, present, and a row for each machine that they can run.
/// The tools' places follow. A lane that would be wider than the jobs' goes on in the next.
/// </summary>
internal sealed class NetBands
{
    private const int WorkerColumns = 5;
    private const int ToolColumns = 4;
    private const double RowShare = 0.8;

    // The two transitions of a round trip stand one above the other.
    private const double Apart = 0.17;

    private readonly Dictionary<int, (int Band, double Column, double Row, int Name)> spots = [];

    public NetBands(IEnumerable<NetNode> nodes, double width)
    {
        Arrange("Workers", WorkerColumns, width, nodes.Where(node => node.Worker is not null).GroupBy(node => node.Worker!));
        Arrange("Tools", ToolColumns, width, nodes.Where(node => node.Tool is not null).GroupBy(node => node.Tool!));
    }

    public List<string> Titles { get; } = [];

    public List<string> Names { get; } = [];

    /// <summary>Null for a node of a job or a machine.</summary>
    public (int Band, double Column, double Row, int Name)? SpotOf(NetNode node) => spots.TryGetValue(node.Position, out var spot) ? spot : null;

    /// <summary>Lists a name, and gives its position.</summary>
    public int Name(string name)
    {
        Names.Add(name);
        return Names.Count - 1;
    }

    private void Arrange(string title, int columns, double width, IEnumerable<IGrouping<string, NetNode>> owners)
    {
        foreach (var band in owners.Chunk(Math.Max(2, (int)((width + 1) / columns))))
        {
            foreach (var (position, owner) in band.Index())
            {
                var machines = owner.Select(node => node.Machine).OfType<string>().Distinct().ToList();
                var name = Name(owner.Key);
                foreach (var node in owner)
                {
                    var (column, row) = (node.Place, node.Transition) switch
                    {
                        (PlaceKind.Away, _) => (0, 0),
                        (_, TransitionKind.ClockIn) => (1, -Apart),
                        (_, TransitionKind.ClockOut) => (1, Apart),
                        (PlaceKind.Present, _) => (2, 0),
                        (_, TransitionKind.Attend) => (3, -Apart),
                        (_, TransitionKind.Leave) => (3, Apart),
                        (PlaceKind.Attending, _) => (4, 0),
                        _ => (1, 0.0),
                    };
                    row += node.Machine is null ? 0 : (machines.IndexOf(node.Machine) - ((machines.Count - 1) / 2.0)) * RowShare;
                    spots[node.Position] = (Titles.Count, (position * columns) + column, row, name);
                }
            }

            Titles.Add(title);
        }
    }
}
