using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class MarkingTableTests : DashboardTest
{
    [Fact]
    public void Marked_places_are_explained_in_the_order_of_the_net() => Assert.Equal(
        ["process_A_0_Lathe", "A is on Lathe, step 1", "1", "completed_B", "B is done", "1", "free_Mill", "Mill is free", "1"],
        Table(Samples.Run()).FindAll("[data-place] td").Select(Text));

    [Fact]
    public void A_new_marking_replaces_the_old_without_reading_the_net_again()
    {
        var table = Table(Samples.Run());

        table.Render(parameters => parameters.Add(component => component.Run, Marked("repair_Mill", "waiting_A_1")));

        Assert.Equal(["A waits for step 2", "Mill is under repair"], table.FindAll("[data-place] td:nth-child(2)").Select(Text));
        Assert.Equal(1, Viewer.NetReads);
    }

    [Fact]
    public void Without_the_net_the_tokens_are_still_listed()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "Later.");

        Assert.Equal(["free_Mill", "", "1"], Table(Marked("free_Mill")).FindAll("[data-place] td").Select(Text));
    }

    [Fact]
    public void An_empty_marking_says_so() => Assert.Equal("No place holds a token", Text(Table(Marked()).Find(".empty-state")));

    private static RunSnapshot Marked(params string[] places) => Samples.Run() with { Marking = places.ToDictionary(place => place, _ => 1) };

    private IRenderedComponent<MarkingTable> Table(RunSnapshot run) =>
        Render<MarkingTable>(parameters => parameters.Add(table => table.Run, run));
}
