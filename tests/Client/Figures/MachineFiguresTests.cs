using PetNMA.Client.Figures;

namespace PetNMA.Client.Tests.Figures;

public sealed class MachineFiguresTests : DashboardTest
{
    // Up to 80 it worked for 40, and was down for 25 in two repairs. The last 20 go to its present state.
    [Theory]
    [InlineData(MachineState.Idle, "40%", "75%")]
    [InlineData(MachineState.Busy, "60%", "75%")]
    [InlineData(MachineState.Down, "40%", "55%")]
    public void The_present_state_counts_but_an_open_repair_is_not_in_the_mean(MachineState state, string utilisation, string availability)
    {
        using var turkish = new CultureScope("tr-TR");
        var machine = new MachineStatus { Id = "Mill", State = state, Since = 80, BusyTime = 40, DownTime = 25, Failures = 3, Repairs = 2 };

        Assert.Equal(["Mill", utilisation, availability, "3", "12.5 min"], Cells(machine, time: 100));
    }

    [Fact]
    public void At_time_zero_there_is_nothing_to_divide_by() =>
        Assert.Equal(["Mill", "–", "–", "0", "–"], Cells(new() { Id = "Mill", State = MachineState.Busy }, time: 0));

    private string[] Cells(MachineStatus machine, double time) =>
    [
        .. Render<MachineFiguresGrid>(parameters => parameters.Add(grid => grid.Run, Samples.Run() with { Time = time, Machines = [machine] }))
            .FindAll("tbody td").Select(Text),
    ];
}
