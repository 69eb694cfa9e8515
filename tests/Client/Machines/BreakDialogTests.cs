using Microsoft.AspNetCore.Components;
using PetNMA.Client.Machines;

namespace PetNMA.Client.Tests.Machines;

public sealed class BreakDialogTests : DashboardTest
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

        var dialog = await SubmitAsync(typed);
        await dialog.Find("form").SubmitAsync();

        Assert.Equal([("cell", new FaultRequest("Mill", length))], Operator.Changes);
    }

    [Theory]
    [InlineData("", "Type a number")]
    [InlineData("NaN", "Type a number")]
    [InlineData("1.000,5", "Type a number")]
    [InlineData("0", "longer than 0")]
    [InlineData("-3", "longer than 0")]
    [InlineData("1,500", "Type 1500 or 1.500")]
    [InlineData("0.0004", "three decimals")]
    [InlineData("1000000001", "1,000,000,000 at most")]
    public async Task A_bad_time_is_explained_and_not_sent(string typed, string problem)
    {
        var dialog = await SubmitAsync(typed);

        Assert.Contains(problem, Text(dialog.Find(".wrong")));
        Assert.Equal("true", dialog.Find("input").GetAttribute("aria-invalid"));
        Assert.Empty(Operator.Changes);
    }

    [Fact]
    public async Task After_a_refusal_it_can_be_sent_again()
    {
        Operator.Refusal = new RefusalException(Refusal.Busy, "Too many commands.");
        var dialog = await SubmitAsync("5");

        Operator.Refusal = null;
        await dialog.Find("form").SubmitAsync();

        Assert.Equal([("cell", new FaultRequest("Mill", 5))], Operator.Changes);
    }

    private async Task<IRenderedComponent<BreakDialog>> SubmitAsync(string typed)
    {
        var dialog = Render<BreakDialog>(parameters => parameters
            .Add(form => form.RunId, "cell").Add(form => form.Machine, "Mill").Add(form => form.TimeUnit, "min"));
        await dialog.Find("input").InputAsync(new ChangeEventArgs { Value = typed });
        await dialog.Find("form").SubmitAsync();
        return dialog;
    }
}
