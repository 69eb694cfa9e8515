using PetNMA.Shared;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class BenchmarkTextTests
{
    [Theory]
    [InlineData(Flexible, "a.fjs")]
    [InlineData(Flexible, "a.txt")]
    [InlineData("2 3\n2 1 1 43 2 1 64 3 71\n1 2 2 21 3 35", "a")]
    [InlineData("2\t3\t2\r\n2\t1 1 43  2 1 64 3 71 \r\n\r\n1 2 2 21 3 35\r\n\r\n", "A.FJS")]
    [InlineData("2 3\n2 1 0 43 2 0 64 2 71\n1 2 1 21 2 35\n", "from-zero.txt")]
    public void Flexible_shops_read_the_same_however_they_are_typed(string text, string name) =>
        Assert.Equal("J1: M1=43 > M1=64|M3=71; J2: M2=21|M3=35", ReadShop(text, name).Routes());

    [Theory]
    [InlineData(JobShop, "a.txt")]
    [InlineData(JobShop, "misnamed.fjs")]
    [InlineData("#++++\n# instance tiny\n2 3 # jobs, machines\n0 5 1 6 2 7\n2 1 0 2 1 3\n", "a")]
    [InlineData("2 3\n1 5 2 6 3 7\n3 1 1 2 2 3\n", "from-one.txt")]
    [InlineData(" +++++++\n\n instance tiny\n\n +++++++\n A 2x3 instance\n 2 3\n 0 5 1 6 2 7\n 2 1 0 2 1 3\n +++++++\n", "a.txt")]
    public void Job_shops_read_the_same_however_they_are_typed(string text, string name) =>
        Assert.Equal("J1: M1=5 > M2=6 > M3=7; J2: M3=1 > M1=2 > M2=3", ReadShop(text, name).Routes());

    [Fact]
    public void Jobs_may_differ_in_length_revisit_machines_and_take_no_time()
    {
        var shop = ReadShop("2 4\n1 5 1 0 2 7.5\n2 1\n", "ragged.txt");

        Assert.Equal("J1: M2=5 > M2=0 > M3=7.5; J2: M3=1", shop.Routes());
        Assert.Equal(4, shop.Machines.Length);
    }

    [Fact]
    public void The_extension_settles_numbers_that_read_both_ways()
    {
        const string Doubtful = "1 3\n1 1 2 9\n";

        Assert.Equal("J1: M2=9", ReadShop(Doubtful, "a.fjs").Routes());
        Assert.Equal("J1: M2=1 > M3=9", ReadShop(Doubtful, "a.jsp").Routes());
        Assert.Contains("read both as", Refused(Doubtful, "a.txt").Message);
    }

    [Theory]
    [InlineData("2 3 1\n2 1 1 43 2 1 64 3\n1 1 2 21\n", "a.fjs", "line 2: the line ends before operation 2 of 2 is complete")]
    [InlineData("2 3 1\n1 1 1 43\n1 1 2 21 1\n", "a.fjs", "line 3: the line announces 1 operations, but goes on")]
    [InlineData("1 3 1\n1 1 4 43\n", "a.fjs", "line 2: operation 1 names the unknown machine 4")]
    [InlineData("1 3 1\n1 2 1 4 1 5\n", "a.fjs", "line 2: operation 1 names machine 1 twice")]
    [InlineData("1 3 1\n1 0\n", "a.fjs", "line 2: operation 1 announces 0 machines")]
    [InlineData("1 3 1\n0\n", "a.fjs", "line 2 (job \"J1\"): the route is empty")]
    [InlineData("1 3 1\n2 1 1 4 1 2 -5\n", "a.fjs", "line 2, operation 2 (job \"J1\"): -5 is negative")]
    [InlineData("1 3 1\n1 1 1 4,5\n", "a.fjs", "line 2: \"4,5\" is not a number")]
    [InlineData("1 3 1\n1 1 1 NaN\n", "a.fjs", "line 2: \"NaN\" is not a number")]
    [InlineData("2 2\n0 5 1 6\n1 5 2 6\n", "a.txt", "line 3: machine 2 is used here and machine 0 on line 2")]
    [InlineData("2 2\n0 5 1 6\n1 5 0\n", "a.txt", "line 3: the line ends before operation 2")]
    [InlineData("3 2\n0 5 1 6\n1 5 0 6\n", "a.txt", "line 1: the header announces 3 jobs, one on each line, but the file has 2")]
    [InlineData("1 2\n0 5 1 6\n1 5 0 6\n", "a.txt", "line 3: the header announces 1 jobs, one on each line, but more lines follow")]
    [InlineData("0 5 1 6\n1 5 0 6\n", "a.txt", "line 1: the header must hold")]
    [InlineData("2 2 1\n1 1 1 4\n1 1 2 5\n\n0 3\n2 0\n", "a.fjs", "line 5: setup times follow the jobs, in 2 rows; a matrix for each of 2 machines needs 4")]
    [InlineData("2 1 1\n1 1 1 4\n1 1 1 5\n\n0 3\n2\n", "a.fjs", "line 6: this row of setup times has 1 numbers")]
    [InlineData("2 1 1\n1 1 1 4\n1 1 1 5\n\n0 3\n-2 0\n", "a.fjs", "line 6: -2 is negative")]
    [InlineData("3 2 2\n0 2\n1 2\n1 0 4\n1 1 5\n1 0 6\n", "a.txt", "line 2: these pairs are the arcs of a precedence graph")]
    public void What_cannot_be_read_rightly_is_refused_at_its_line(string text, string name, string expected) =>
        Assert.StartsWith($"{name}, {expected}", Assert.Single(Refused(text, name).Problems));

    [Theory]
    [InlineData("50001 2\n0 1\n", "more than 50,000 jobs")]
    [InlineData("1 2001\n0 1\n", "more than 2,000 machines")]
    public void A_header_past_the_limits_is_refused(string text, string expected)
    {
        var refusal = Refused(text, "a.txt");

        Assert.Equal(Refusal.TooLarge, refusal.Reason);
        Assert.Contains(expected, refusal.Message);
    }
}
