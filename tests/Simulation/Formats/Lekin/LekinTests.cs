using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats.Lekin;

public class LekinTests
{
    private const string Routes = "Order 1.a: rush: Mill 1=12|Mill 2=12 > Wash=3; J2: Wash=4.5";

    [Theory]
    [InlineData("a.job")]
    [InlineData("a.mch")]
    public void Either_file_brings_the_other(string name)
    {
        var shop = ReadPair(LekinJobs, LekinMachines, name);
        var (job, mill) = (shop.Jobs[0], shop.Machines[0]);

        Assert.Equal(Routes, shop.Routes());
        Assert.Equal((2, 30, 3), (job.Release.Units, job.Due!.Value.Units, job.Weight));
        Assert.Null(shop.Jobs[1].Due);
        Assert.Equal(("Mills", 5), (mill.Station, mill.Calendar.NextOpen(SimTime.Zero).Units));

        // The first operation has status B. Mill 1 begins in A, and Mill 2 in its workcenter's B.
        Assert.Equal((2, 0), (shop.SetupTime(0, mill.Family, 0).Units, shop.SetupTime(1, shop.Machines[1].Family, 0).Units));
    }

    [Theory]
    [InlineData("Oper: ", "OPER ")]
    [InlineData("Oper: Mills;12;B", "oper\t:Mills ; 12 ; b")]
    [InlineData("Workcenter", "Workstation")]
    [InlineData("\n  ", "\r\n\r\n")]
    [InlineData("Shop: Job\n", "")]
    public void Case_colons_and_indentation_mean_nothing(string old, string replacement) =>
        Assert.Equal(Routes, ReadPair(LekinJobs.Replace(old, replacement), LekinMachines.Replace(old, replacement)).Routes());

    [Fact]
    public void In_an_ordinary_shop_a_workcenter_is_a_machine()
    {
        var shop = ReadPair("Shop: Single\nJob: 1\nOper: W;4", "Single:\nWorkcenter: W\nRelease: 0\nStatus: A");

        Assert.Equal(("1: W=4", true), (shop.Routes(), shop.UsesOnly(ShopFeatures.None)));
    }

    [Fact]
    public void Machines_of_the_same_id_are_told_apart_by_their_workcenter() =>
        Assert.Equal("J: X.1=4 > Y.1=5", ReadPair("Job: J\nOper: X;4\nOper: Y;5", "Flexible\nWorkcenter: X\nMachine: 1\nWorkcenter: Y\nMachine: 1").Routes());

    [Theory]
    [InlineData("Oper: Wash;3", "Opre: Wash;3", "a.job, line 8: unknown keyword \"Opre\"; did you mean \"Oper\"?")]
    [InlineData("Wash;3", "Wsh;3", "a.job, line 8: unknown workcenter \"Wsh\"")]
    [InlineData("Wash;3", "Wash;3,5", "a.job, line 8: \"3,5\" is not a number")]
    [InlineData("Wash;3", "Wash 3", "a.job, line 8: \"Wash 3\" is not an operation")]
    [InlineData("Wash;3", "Wash;-3", "a.job, line 8 (job \"Order 1.a: rush\"): -3 is negative")]
    [InlineData("Wash;3", "Wash;3;7", "a.job, line 8: \"7\" is not a status")]
    [InlineData("Weight: 3", "Due: 3", "a.job, line 6: \"Due\" is repeated")]
    [InlineData("Weight: 3", "Status: A", "a.job, line 6: \"Status\" does not belong to a job")]
    [InlineData("B;A;4", "B;4", "a.mch, line 5: \"B;4\" is not a setup")]
    [InlineData("B;A;4", "B;B;4", "a.mch, line 5: takes 4 within the family \"B\"")]
    [InlineData("Release: 5", "Release: -5", "a.mch, line 7: -5 is negative")]
    [InlineData("Flexible", "Ordinary", "a.mch, line 6: \"Machine\" belongs in a flexible shop")]
    public void A_slip_is_refused_at_its_line(string old, string replacement, string expected) => Assert.StartsWith(
        expected, Assert.Throws<RefusalException>(() => ReadPair(LekinJobs.Replace(old, replacement), LekinMachines.Replace(old, replacement))).Message);

    [Fact]
    public void Setups_past_the_limit_are_refused() => Assert.Equal(
        Refusal.TooLarge, Refused(LekinJobs + LekinMachines + "Setup: " + string.Concat(Enumerable.Repeat("A;B;1 ", ShopLimits.PairEntries)), "a.job").Reason);

    [Fact]
    public void A_file_without_its_companion_says_so() => Assert.Contains("LEKIN keeps the workcenters in a.mch", Refused(LekinJobs, "a.job").Message);

    [Theory]
    [InlineData("1 2 1\n1 2 1 4 2 5", "job \"J1\", operation 1 has times that differ by machine")]
    [InlineData("1 2 1\n3 1 1 4 1 2 4 1 1 4", "job \"J1\", operation 3 is a second visit")]
    [InlineData("2 2 1\n1 2 1 4 2 4\n1 1 2 4", "job \"J2\", operation 1 shares \"M2\"")]
    [InlineData("2 2 2\n1 2 1 4 2 4\n1 2 1 4 2 4\n0 1\n1 0\n0 2\n2 0", "have different setup times")]
    [InlineData("""{"machines": [{"id": "a;b"}], "jobs": [{"id": "J", "operations": [{"machines": {"a;b": 1}}]}]}""", "the id \"a;b\" holds a semicolon")]
    public void What_LEKIN_cannot_hold_is_refused_with_the_cause(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<RefusalException>(() => Write(DocumentOf(text), "lekin")).Message);

    [Fact]
    public void What_it_loses_or_renames_is_named()
    {
        var notes = Write(DocumentOf(Plant), "lekin").Notes;

        Assert.Contains("transport times; the start date and time zone; shifts; planned stops; failure data", notes[0]);
        Assert.Equal("families became letters: A is \"Steel\", B is \"Brass\", C is none yet", notes[1]);
    }

    private static Shop ReadPair(string jobs, string machines, string name = "a.job")
    {
        MemoryStream Open(string extension) => new(Encoding.UTF8.GetBytes(extension == ".job" ? jobs : machines));

        return ShopFiles.Read(Open(Path.GetExtension(name)), name, new ReadOptions(), extension => InputFile.Read(Open(extension), "a" + extension)).Shop;
    }
}
