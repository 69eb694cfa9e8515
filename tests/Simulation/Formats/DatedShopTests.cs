using System.Text;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Formats;
using static PetNMA.Simulation.Tests.Formats.Sheets.SheetSamples;

namespace PetNMA.Simulation.Tests.Formats;

public sealed class DatedShopTests
{
    [Theory]
    [InlineData("2026-12-25", "2026-12-25", 900, 2340)]
    [InlineData("2026-12-25", "2026-12-26", 900, 2340)]
    [InlineData("2026-12-25T12:00", "2026-12-25", 1620, 2340)]
    [InlineData("2026-12-24", "2026-12-24", 0, 900)]
    [InlineData("2027-03-28", "2027-03-28", 134_820, 134_820 + (23 * 60))]
    public void A_stop_that_ends_on_the_day_of_its_beginning_lasts_that_day(string from, string to, double begins, double ends) =>
        Assert.Equal(new StopDocument(begins, ends), Assert.Single(Json(from, to).Document.Stops!));

    [Fact]
    public void A_stop_that_does_nothing_is_noted_and_one_that_runs_backwards_refused()
    {
        Assert.Contains("no length", Assert.Single(Json("2026-12-25T12:00", "2026-12-25T12:00").Notes), StringComparison.Ordinal);
        Assert.Contains("ends before it begins", Record.Exception(() => Json("2026-12-25", "2026-12-24"))!.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    [InlineData("xlsx")]
    public void An_overdue_job_keeps_its_due_date_also_when_it_is_written_and_read_again(string format)
    {
        var sheet = Read("job,machine,duration (min),due\nA,Saw,60,2026-02-02 12:00", new ReadOptions { Start = "2026-03-02T06:00" });
        using var content = new MemoryStream();
        ShopWriters.All.Single(writer => writer.Name == format).Write(sheet.Document, content);

        Assert.Equal("min | A 0 -39960 1: Saw=60", Describe(Read(content.ToArray(), name: "shop").Shop));
        Assert.Equal(-540, Json("2026-12-25", "2026-12-26").Shop.Jobs[0].Due!.Value.Units);
    }

    [Fact]
    public void A_thousandth_of_an_hour_shows_as_the_minute_that_it_stands_for()
    {
        var epoch = new Epoch(new DateTimeOffset(2026, 3, 2, 0, 0, 0, TimeSpan.Zero), TimeZoneInfo.Utc, 3600);

        Assert.All(Enumerable.Range(-60, 300), minute => Assert.Equal(epoch.Start.AddMinutes(minute), epoch.ClockAt(SimTime.FromUnits(minute / 60.0))));
        Assert.Null(epoch.ClockAt(SimTime.FromUnits(-SimTime.MaxUnits)));
    }

    private static ShopReading Json(string from, string to) => Read(Encoding.UTF8.GetBytes($$$"""
        { "start": "2026-12-24T09:00", "timeZone": "Europe/Berlin", "stops": [{"from": "{{{from}}}", "to": "{{{to}}}"}], "machines": [{"id": "Mill"}],
          "jobs": [{"id": "Frame", "due": "2026-12-24", "operations": [{"machines": {"Mill": 600} }]}] }
        """), name: "shop.json");
}
