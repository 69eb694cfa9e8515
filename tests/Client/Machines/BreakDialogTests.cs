using PetNMA.Client.Machines;
using PetNMA.Client.Tests.Interventions;

namespace PetNMA.Client.Tests.Machines;

public sealed class BreakDialogTests : DialogTest
{
    [Theory]
    [InlineData("12.5", 12.5)]
    [InlineData(" 12,5 ", 12.5)]
    [InlineData("0,125", 0.125)]
    [InlineData(",5", 0.5)]
    [InlineData("1000", 1000)]
    public async Task A_point_or_a_comma_gives_one_fault_however_often_it_is_sent(string typed, double length)
    {
        using var german = new CultureScope("de-DE");

        await BreakMillAsync(typed);
        await SubmitAsync();

        Assert.Equal([("cell", new FaultRequest("Mill", length))], Operator.Changes);
    }

    [Theory]
    [InlineData("", "Type a number")]
    [InlineData("NaN", "Type a number")]
    [InlineData("1.000,5", "Type a number")]
    [InlineData("0", "longer than 0")]
    [InlineData("-3", "cannot be negative")]
    [InlineData("1,500", "Type 1500 or 1.500")]
    [InlineData("0.0004", "three decimals")]
    [InlineData("1000000001", "1,000,000,000 at most")]
    public async Task A_bad_time_is_explained_and_not_sent(string typed, string problem)
    {
        await BreakMillAsync(typed);

        Assert.Contains(problem, Says);
        Assert.Equal("true", Field("Repair time").GetAttribute("aria-invalid"));
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task After_a_refusal_it_can_be_sent_again()
    {
        Operator.Refusal = new RefusalException(Refusal.Busy, "Too many commands.");
        await BreakMillAsync("5");

        Operator.Refusal = null;
        await SubmitAsync();

        Assert.Equal(new FaultRequest("Mill", 5), Sent);
    }

    [Theory]
    [InlineData("", null)]
    [InlineData("45", 45.0)]
    public async Task With_no_known_end_the_time_is_an_estimate_that_may_be_left_out(string typed, double? estimate)
    {
        Open<BreakDialog>();

        await SetAsync("Machine", "Mill");
        await SetAsync("No known end", true);
        await TypeAsync("Estimated repair time of Mill", typed);
        await SubmitAsync();

        Assert.Equal((new FaultRequest("Mill", estimate, UntilRepaired: true), "Mill is down until it is reported repaired."), (Sent, Receipt));
    }

    [Fact]
    public async Task A_machine_that_is_down_gets_its_repair_time_corrected()
    {
        Viewer.Publish(Samples.Run().WithFault("Mill", 28.9));
        Open<BreakDialog>(("Machine", "Mill"));

        await TypeAsync("Repair time left", "5");
        Assert.Contains("It is back at 15.5 min, in place of 39.4 min.", Says, StringComparison.Ordinal);
        await SubmitAsync();

        Assert.Equal((new Intervention.CorrectRepair("Mill", 5), "Mill stays down for 5 min more."), (Sent, Receipt));
    }

    [Fact]
    public async Task A_machine_that_went_down_meanwhile_is_not_broken_again()
    {
        Open<BreakDialog>(("Machine", "Mill"));
        await TypeAsync("Repair time", "5");
        Viewer.Publish(Samples.Run().WithFault("Mill", 28.9));

        await SubmitAsync();

        Assert.Contains("has gone down meanwhile", Says, StringComparison.Ordinal);
        Assert.EndsWith("Correct the time", Says, StringComparison.Ordinal);
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task A_correction_never_breaks_a_machine_that_came_back_meanwhile()
    {
        Open<BreakDialog>(("Machine", "Mill"), ("WasDown", true));
        await TypeAsync("Repair time left", "5");

        Assert.Contains("Mill is back up already.", Says, StringComparison.Ordinal);
        await SubmitAsync();

        Assert.IsType<Intervention.CorrectRepair>(Sent);
    }

    private async Task BreakMillAsync(string typed)
    {
        Open<BreakDialog>(("Machine", "Mill"));
        await TypeAsync("Repair time", typed);
        await SubmitAsync();
    }
}
