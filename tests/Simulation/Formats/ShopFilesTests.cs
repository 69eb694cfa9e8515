using System.IO.Compression;
using System.Text;
using PetNMA.Shared;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Samples;

namespace PetNMA.Simulation.Tests.Formats;

public class ShopFilesTests
{
    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    public void Every_unicode_encoding_gives_the_same_shop(string name, bool marked)
    {
        var encoding = Encoding.GetEncoding(name);
        foreach (var text in new[] { Cell, Flexible, JobShop })
        {
            byte[] bytes = [.. marked ? encoding.Preamble : [], .. encoding.GetBytes(text)];

            Assert.Equal(ReadShop(text, "shop").Routes(), ShopFiles.Read(new MemoryStream(bytes), "shop").Routes());
        }
    }

    [Fact]
    public void A_legacy_code_page_is_refused_where_it_would_change_an_id()
    {
        var refusal = Assert.Throws<RefusalException>(() => ShopFiles.Read(new MemoryStream(Encoding.Latin1.GetBytes(Cell)), "cell.json"));

        Assert.StartsWith("cell.json, line 2: the text is not UTF-8", refusal.Message);
        Assert.Equal(2, ShopFiles.Read(new MemoryStream(Encoding.Latin1.GetBytes("# für\n" + JobShop)), "a.txt").Jobs.Length);
    }

    [Fact]
    public void The_content_counts_for_more_than_the_extension()
    {
        Assert.Equal("Cell 4", ReadShop(Cell, "cell.fjs").Name);
        Assert.Equal(ReadShop(JobShop, "a.txt").Routes(), ReadShop(JobShop, "a.json").Routes());
    }

    [Theory]
    [InlineData(" \r\n", "a.json", "a.json: the file is empty")]
    [InlineData("job,machine\nA,M\n", "a.dat", "a.dat, line 1: not a shop in a known format")]
    [InlineData("// cell\n{}", "a.json", "a.json, line 1, column 1: broken JSON: JSON has no comments")]
    public void Other_files_are_refused(string text, string name, string expected) => Assert.StartsWith(expected, Refused(text, name).Message);

    [Fact]
    public void A_file_past_the_size_limit_is_refused_unread()
    {
        var stream = new MemoryStream(new byte[ShopLimits.FileBytes + 1]);

        Assert.Equal(Refusal.TooLarge, Assert.Throws<RefusalException>(() => ShopFiles.Read(stream, "a.json")).Reason);
        Assert.Equal(0, stream.Position);
    }

    [Fact]
    public void A_stream_of_unknown_length_meets_the_size_limit_too()
    {
        var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(new byte[ShopLimits.FileBytes + 1]);
        }

        packed.Position = 0;
        using var stream = new GZipStream(packed, CompressionMode.Decompress);

        Assert.Equal(Refusal.TooLarge, Assert.Throws<RefusalException>(() => ShopFiles.Read(stream, "a.json")).Reason);
    }

    [Theory]
    [InlineData(Cell, "cell.json")]
    [InlineData(Case, "case.json")]
    [InlineData(Flexible, "a.fjs")]
    [InlineData(JobShop, "a.txt")]
    [InlineData(Plant, "plant.json")]
    [InlineData(PlantCase, "case.json")]
    [InlineData(WithSetups, "setups.fjs")]
    [InlineData(Taillard, "taillard.txt")]
    [InlineData("instance a\nSix steps\n" + JobShop, "banner.txt")]
    [InlineData(LekinJobs + LekinMachines, "a.job")]
    public void Damaged_files_are_read_or_refused_by_name_and_never_crash(string text, string name)
    {
        string[] scraps = ["", " ", "\n", "0", "-", "9999999999", "1e400", ".5", "\"", "null", "[]", "{}", ",", "\\", "#", ";", ":", "9", "\0", "\uFFFE"];
        var random = RandomStream.For(1, name);
        var refused = 0;
        for (var round = 0; round < 2000; round++)
        {
            var (at, scrap) = (random.Next(text.Length), scraps[random.Next(scraps.Length)]);
            var damaged = text[..at] + scrap + text[Math.Min(text.Length, at + random.Next(8))..];

            var failure = Record.Exception(() => name == "case.json" ? ReadCase(damaged) : (object)ReadShop(damaged, name));

            Assert.True(failure is null || (failure is RefusalException && failure.Message.StartsWith(name, StringComparison.Ordinal)), $"{damaged}\n{failure}");
            refused += failure is null ? 0 : 1;
        }

        // Most damage breaks a file, and some, such as added white space, does not.
        Assert.InRange(refused, 1000, 1999);
    }
}
