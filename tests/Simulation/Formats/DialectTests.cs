using PetNMA.Shared;
using PetNMA.Shared.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class DialectTests
{
    private const string Caption = "Nb of jobs, Nb of Machines, Time seed, Machine seed, Upper bound, Lower bound\n";
    private const string Library = "Two shops, from\n1963 and later.\n+++++\ninstance a\n+++++\nA 1x1 shop\n1 1\n0 4\n+++++\ninstance 1b\n\n1 1\n0 5\n+++ EOF +++\n";

    [Theory]
    [InlineData(Taillard)]
    [InlineData(Caption + Taillard)]
    [InlineData("2 x 3 shop\n" + Caption + Taillard)]
    [InlineData("2 3\r\n\r\ntimes :\r\n5\t6\t7\r\n1 2 3\r\nMACHINES:\r\n0 1 2\r\n2 0 1")]
    [InlineData("2 3\n5 6 7\n1 2 3\n1 2 3\n3 1 2\n")]
    public void Taillards_matrices_give_the_same_shop_as_pairs(string text)
    {
        var reading = Read(text, "a.txt", new ReadOptions());

        Assert.Equal(("taillard", ReadShop(JobShop, "a.txt").Routes()), (reading.Format, reading.Shop.Routes()));
    }

    [Theory]
    [InlineData("5 6 7", "5 6", "line 3: this row of \"Times\" has 2 numbers")]
    [InlineData("5 6 7\n", "", "line 1: the header announces 2 jobs, but \"Times\" has 1 rows")]
    [InlineData("5 6 7", "5 -6 7", "line 3, operation 2 (job \"J1\"): -6 is negative")]
    [InlineData("3 1 2", "3 1 4", "line 7: operation 3 names the unknown machine 4")]
    [InlineData("3 1 2", "3 1 1", "line 7: a machine is named twice")]
    [InlineData("Machines", "Machnes", "line 5: \"Machnes\" is not a number")]
    [InlineData("Times", "processing times :", "line 2: this is the layout of Taillard's flow shops")]
    public void A_damaged_matrix_is_refused_at_its_line(string old, string replacement, string expected) =>
        Assert.StartsWith($"a.txt, {expected}", Assert.Single(Refused(Taillard.With(old, replacement), "a.txt").Problems));

    [Theory]
    [InlineData(Caption)]
    [InlineData("")]
    public void One_of_ten_instances_is_picked_by_its_place(string caption)
    {
        var ten = string.Concat(Enumerable.Range(1, 10).Select(place => caption + Taillard.With("5 6 7", $"{place} 6 7")));

        Assert.Contains("holds 10 instances; choose one with --instance, by its place from 1 to 10", Refused(ten, "tai.txt").Message);
        Assert.All(Enumerable.Range(1, 10), place =>
        {
            var shop = Read(ten, "tai.txt", new ReadOptions { Instance = $"{place}" }).Shop;
            Assert.Equal(($"tai #{place}", place), (shop.Name, shop.Operations[0].DurationOn(0).Units));
        });
    }

    [Theory]
    [InlineData("A", "a", "J1: M1=4")]
    [InlineData("1b", "1b", "J1: M1=5")]
    [InlineData("2", "1b", "J1: M1=5")]
    public void A_named_instance_is_picked_by_name_or_place(string instance, string name, string routes)
    {
        var shop = Read(Library, "library", new ReadOptions { Instance = instance }).Shop;

        Assert.Equal((name, routes), (shop.Name, shop.Routes()));
    }

    [Theory]
    [InlineData(Library, null, "the file holds 2 instances; choose one with --instance, by its place from 1 to 2, or by name: a, 1b")]
    [InlineData(Library, "3", "--instance \"3\" names no single instance")]
    [InlineData(JobShop, "2", "the file holds just one")]
    [InlineData(Cell, "ft06", "the file holds just one")]
    public void An_instance_is_never_guessed(string text, string? instance, string expected) =>
        Assert.Contains(expected, Assert.Throws<RefusalException>(() => Read(text, "a.txt", new ReadOptions { Instance = instance })).Message);

    [Fact]
    public void A_setup_matrix_leads_from_its_row_to_its_column()
    {
        var shop = ReadShop(WithSetups, "a.fjs");
        double Setup(int from, int to) => shop.SetupTime(0, shop.Operations[from].Family, to).Units;

        Assert.Equal((3, 2, 0), (Setup(0, 1), Setup(1, 0), shop.SetupTime(0, shop.Machines[0].Family, 0).Units));

        // The second machine can do only one operation, so it never changes over.
        Assert.Null(shop.Machines[1].Setups);
    }

    [Theory]
    [InlineData("fjs", "J1: M2=9")]
    [InlineData("jsp", "J1: M2=1 > M3=9")]
    public void The_format_option_settles_numbers_that_read_both_ways(string format, string routes) =>
        Assert.Equal(routes, Read("1 3\n1 1 2 9\n", "a.txt", new ReadOptions { Format = format }).Shop.Routes());

    [Fact]
    public void Options_give_a_unit_and_a_start_to_a_file_without_them()
    {
        var shop = Read(JobShop, "a.txt", new ReadOptions { TimeUnit = "h", Start = "2026-07-01 6:00", TimeZone = "Europe/Berlin" }).Shop;

        Assert.Equal(("h", new DateTimeOffset(2026, 7, 1, 4, 0, 0, TimeSpan.Zero)), (shop.TimeUnit.Symbol, shop.Rules.Epoch!.Start));
    }

    [Theory]
    [InlineData("s", null, "timeUnit: is \"h\", but --time-unit says \"s\"")]
    [InlineData(null, "Monday", "--start: \"Monday\" is not a date")]
    public void A_bad_option_is_blamed_by_name(string? unit, string? start, string expected) =>
        Assert.Contains(expected, Assert.Throws<RefusalException>(() => Read(Cell, "a.json", new ReadOptions { TimeUnit = unit, Start = start })).Message);
}
