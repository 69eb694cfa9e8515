using PetNMA.Client.Interventions;

namespace PetNMA.Client.Tests.Interventions;

public sealed class ChangeStopDialogTests : DialogTest
{
    [Fact]
    public void Without_a_stop_it_says_so()
    {
        Open<ChangeStopDialog>();

        Assert.StartsWith("No stop is planned", Says, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_stop_under_way_is_shortened_from_now()
    {
        OpenWithStops();

        await TypeAsync("Lasts another", "2");
        await SubmitAsync();

        Assert.Equal((new Intervention.ChangeStop(null, 9, 20, 3.5), "The stop of Mill from 9 min ends at 12.5 min."), (Sent, Receipt));
    }

    [Theory]
    [InlineData("", "all machines")]
    [InlineData("Lathe", "Lathe")]
    public async Task A_shared_stop_is_removed_from_all_machines_or_from_one(string machine, string whose)
    {
        OpenWithStops();

        await SetAsync("Stop", "60 90");
        await SetAsync("On", machine);
        await SetAsync("It does not take place", true);
        await SubmitAsync();

        Assert.Equal((new Intervention.ChangeStop(machine == "" ? null : machine, 60, 90, 0), $"The stop of {whose} from 60 min is removed."), (Sent, Receipt));
    }

    private void OpenWithStops()
    {
        Viewer.Publish(Samples.Run() with { Calendars = [new("Lathe", []) { Stops = [new(1, 2), new(60, 90)] }, new("Mill", []) { Stops = [new(9, 20), new(60, 90)] }] });
        Open<ChangeStopDialog>();
    }
}
