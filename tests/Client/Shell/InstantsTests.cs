using PetNMA.Client.Shell;

namespace PetNMA.Client.Tests.Shell;

public sealed class InstantsTests
{
    private static readonly RunSnapshot Dated = Samples.Run().Dated();

    // From 22:00 on Saturday. The night has an extra hour, so 06:00 is nine hours away.
    [Theory]
    [InlineData(30.9, "22:30")]
    [InlineData(210, "Sun 01:30")]
    [InlineData(270, "Sun 02:30 UTC+2")]
    [InlineData(330, "Sun 02:30 UTC+1")]
    [InlineData(540, "Sun 06:00")]
    [InlineData(540 + (3 * 1440), "28 Oct 06:00")]
    [InlineData(540 + (70 * 1440), "3 Jan 2027 06:00")]
    public void Clock_times_stay_right_when_the_clocks_go_back_whatever_the_culture(double time, string text)
    {
        using var finnish = new CultureScope("fi-FI");

        Assert.Equal(text, Instants.Of(Dated).WithUnit(time));
    }

    [Fact]
    public void The_hour_that_the_clocks_skip_is_never_named()
    {
        var spring = Instants.Of(Dated with { Start = new DateTimeOffset(2027, 3, 28, 1, 0, 0, TimeSpan.FromHours(1)) });

        Assert.Equal(("01:59", "03:00"), (spring.Text(59), spring.Text(60)));
    }

    // 0.333 h is 19 min 58.8 s, the nearest that a run can hold to 20 min.
    [Theory]
    [InlineData("h", 0.333, "22:20")]
    [InlineData("s", 75, "22:01:15")]
    public void The_unit_sets_the_scale(string unit, double time, string text) =>
        Assert.Equal(text, Instants.Of(Dated with { TimeUnit = unit, Time = 0 }).Text(time));

    [Fact]
    public void Without_a_date_or_beyond_the_calendar_an_instant_is_a_number() => Assert.Equal(
        ("12.5 min", "9,000,000,000 min"), (Instants.Of(Samples.Run()).WithUnit(12.5), Instants.Of(Dated).WithUnit(9e9)));

    [Fact]
    public void They_change_at_midnight_so_that_steady_pages_name_the_day_anew()
    {
        Assert.Equal(Instants.Of(Dated), Instants.Of(Dated with { Time = 119 }));
        Assert.NotEqual(Instants.Of(Dated), Instants.Of(Dated with { Time = 120 }));
    }
}
