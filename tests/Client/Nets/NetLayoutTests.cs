using PetNMA.Client.Nets;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class NetLayoutTests
{
    private static readonly NetLayout Whole = new(SampleNets.Small, NetScope.Whole);

    // A step is four columns: its place, start, work and end. Two alternatives lie half a row off the middle.
    [Theory]
    [InlineData("available_A", 0, 0, 0)]
    [InlineData("process_A_0_Lathe", 0, 2, 0)]
    [InlineData("fail_A_0_Lathe", 0, 1, 0)]
    [InlineData("waiting_A_1", 0, 4, 0)]
    [InlineData("start_A_1_Lathe", 0, 5, -0.5)]
    [InlineData("end_A_1_Mill", 0, 7, 0.5)]
    [InlineData("completed_A", 0, 8, 0)]
    [InlineData("completed_B", 1, 4, 0)]
    [InlineData("repair_Mill", -1, 0, 0)]
    public void A_node_lies_where_its_arcs_lead(string id, double lane, double column, double row) =>
        Assert.Equal((lane, column, row), Spot(Whole, id));

    [Fact]
    public void Every_node_and_arc_of_a_small_net_is_drawn()
    {
        var net = SampleNets.Small;
        var arcs = net.Transitions.SelectMany(transition => transition.Inputs.Select(place => Whole.Find([place, transition.Id]))
            .Concat(transition.Outputs.Select(place => Whole.Find([transition.Id, place]))));

        Assert.Equal(net.Places.Count + net.Transitions.Count, Whole.Drawing.Nodes.Length);
        Assert.Equal(arcs, Whole.Drawing.Arcs.Chunk(2));
    }

    [Fact]
    public void Workers_and_tools_lie_above_the_jobs_and_an_assemblys_inputs_share_a_column()
    {
        var small = SampleNets.Small;
        NetPlace[] places =
        [
            new("present", PlaceKind.Present, null, null, null, null) { Worker = "Ann" },
            new("attending", PlaceKind.Attending, null, null, "Mill", null) { Worker = "Ann" },
            new("vice", PlaceKind.Tool, null, null, null, null) { Tool = "Vice" },
            new("from_A", PlaceKind.Waiting, "B", 0, null, null),
        ];
        var joined = small.Transitions.Select(transition => transition.Id switch
        {
            "end_A_1_Mill" => transition with { Outputs = [.. transition.Outputs, "from_A", "vice", "vice"] },
            "start_B_0_Mill" => transition with { Inputs = [.. transition.Inputs, "from_A"] },
            _ => transition,
        });
        NetTransition attend = new("attend", TransitionKind.Attend, null, null, "Mill", ["present"], ["attending"]) { Worker = "Ann" };

        var layout = new NetLayout(new([.. small.Places, .. places], [.. joined, attend]), NetScope.Whole);

        Assert.Equal(["Workers", "Tools"], layout.Drawing.Bands);
        Assert.Equal(["Ann", "Vice", "A"], layout.Drawing.Names);
        Assert.Equal(((0, 4, 0), (1, 1, 0)), (Spot(layout, "attending"), Spot(layout, "vice")));
        Assert.Equal(((3, 0, 0), (3, 0, 0.7)), (Spot(layout, "available_B"), Spot(layout, "from_A")));
        Assert.Single(layout.Drawing.Arcs.Chunk(2), arc => arc.SequenceEqual(layout.Find(["end_A_1_Mill", "from_A"])));
        Assert.Single(layout.Drawing.Arcs.Chunk(2), arc => arc.SequenceEqual(layout.Find(["end_A_1_Mill", "vice"])));
    }

    [Fact]
    public void A_machines_part_holds_its_steps_alone_with_a_gap_between_them()
    {
        var part = new NetLayout(SampleNets.Large, NetScope.Of(SampleNets.Large, "A", "Mill"));

        Assert.Equal(["B"], part.Drawing.Jobs);
        Assert.Equal(["Mill"], part.Drawing.Machines);
        Assert.Empty(part.Find(["process_B_1_Lathe", "free_Lathe"]));

        // The first step ends in column 4, and the room of one step is left empty.
        Assert.Equal((0, 8, 0), Spot(part, "waiting_B_2"));
    }

    private static (double Lane, double Column, double Row) Spot(NetLayout layout, string id)
    {
        var node = layout.Drawing.Nodes[layout.Find([id]).Single()];
        return (node[1], node[4], node[5]);
    }
}
