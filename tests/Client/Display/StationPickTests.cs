using PetNMA.Client.Display;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Display;

public sealed class StationPickTests
{
    private static readonly MachineStatus[] Machines =
    [
        new() { Id = "Saw", Station = "Cut, rough", State = MachineState.Idle },
        new() { Id = "Mill 1", Station = "Milling", State = MachineState.Idle },
        new() { Id = "Mill 2", Station = "Milling", State = MachineState.Idle },
    ];

    [Theory]
    [InlineData("?stations=MILLING", "Mill 1|Mill 2")]
    [InlineData("?stations=Mill+2,+Saw", "Saw|Mill 2")]
    [InlineData("?stations=Cut,+rough&stations=Mill+1", "Saw|Mill 1")]
    [InlineData("?stations=", "Saw|Mill 1|Mill 2")]
    public void Names_match_in_any_case_even_in_Turkish_and_may_hold_a_comma(string query, string picked)
    {
        using var turkish = new CultureScope("tr-TR");

        var pick = StationPick.Of(Machines, DisplayOptions.Parse(query).Stations);

        Assert.Equal(picked, string.Join('|', pick.Machines.Select(machine => machine.Id)));
        Assert.Empty(pick.Mistakes);
    }
}
