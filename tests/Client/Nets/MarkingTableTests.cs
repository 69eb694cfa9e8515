using PetNMA.Client.Nets;

namespace PetNMA.Client.Tests.Nets;

public sealed class MarkingTableTests : DashboardTest
{
    private const string Cells = "[data-place] span, [data-place] code, [data-place] .number";

    [Fact]
    public void Marked_places_are_explained_in_the_order_of_the_net() => Assert.Equal(
        ["A is on Lathe, step 1", "process_A_0_Lathe", "1", "B is done", "completed_B", "1", "Mill is free", "free_Mill", "1"],
        Table(Samples.Run()).FindAll(Cells).Select(Text));

    [Fact]
    public void A_new_marking_puts_repairs_first_without_reading_the_net_again()
    {
        var table = Table(Samples.Run());

        table.Render(parameters => parameters.Add(component => component.Run, Marked("repair_Mill", "waiting_A_1")));

        Assert.Equal(["Mill is under repair", "A waits for step 2"], table.FindAll("[data-place] span").Select(Text));
        Assert.Equal(1, Viewer.NetReads);
    }

    [Fact]
    public void Without_the_net_the_tokens_are_still_listed()
    {
        Viewer.Refusal = new RefusalException(Refusal.Busy, "Later.");

        Assert.Equal(["", "free_Mill", "1"], Table(Marked("free_Mill")).FindAll(Cells).Select(Text));
    }

    [Fact]
    public void An_empty_marking_says_so() => Assert.Equal("No place holds a token", Text(Table(Marked()).Find(".empty-state")));

    private static RunSnapshot Marked(params string[] places) => Samples.Run() with { Marking = places.ToDictionary(place => place, _ => 1) };

    private IRenderedComponent<MarkingTable> Table(RunSnapshot run) =>
        Render<MarkingTable>(parameters => parameters.Add(table => table.Run, run));
}
