using System.IO.Compression;
using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Formats.Sheets.SheetSamples;

namespace PetNMA.Simulation.Tests.Formats.Sheets;

public sealed class SheetPropertyTests
{
    private static readonly string[] Ids =
        ["007", "7", "=1+1", "'=1+1", "+x", "-", "@home", "a,b", "a;b", "2\" pipe", "\"q\"", "Säge", "旋盤", "Total", "job", "1.234", "2026-03-02", "_x0041_", "# 1", "<b>&", "=\"7\"", "n/a", "x y z"];

    private static readonly string[] Splinters =
        ["", ",", ";", "\t", "\"", "\n", "\r", "\0", "-", ".", ":", "/", " ", "0", "13", "9999", "99999999999", "1e99", "NaN", "<", "Total", "job", "(h)", "\uFFFD", "٣", "Z", "XFD", "may"];

    [Theory]
    [InlineData("csv")]
    [InlineData("tsv")]
    [InlineData("xlsx")]
    public void A_written_shop_reads_back_the_same(string format)
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var document = Draw(new Random(seed));
            using var content = new MemoryStream();
            Writer(format).Write(document, content);

            var (shop, back) = (ShopValidator.Validate(document), Read(content.ToArray(), name: "shop").Shop);

            Assert.Equal(Describe(shop), Describe(back));
            Assert.Subset(shop.Machines.Select(machine => (machine.Id, machine.Station)).ToHashSet(), back.Machines.Select(machine => (machine.Id, machine.Station)).ToHashSet());
        }
    }

    [Fact]
    public void Writing_says_what_is_lost_and_refuses_ids_that_would_merge()
    {
        var clean = Read(Clean).Document;
        var rich = clean with { Variation = 0.1, Machines = [new() { Id = "Spare" }, .. clean.Machines.Reverse()] };
        var twins = clean with { Jobs = [clean.Jobs[0], clean.Jobs[0] with { Id = "a" }] };

        Assert.Empty(Writer("csv").Write(clean, Stream.Null));
        Assert.Collection(
            Writer("csv").Write(rich, Stream.Null),
            note => Assert.Contains("variation", note, StringComparison.Ordinal),
            note => Assert.Contains("\"Spare\"", note, StringComparison.Ordinal),
            note => Assert.Contains("order of the machines", note, StringComparison.Ordinal));
        Assert.StartsWith("\"A\" and \"a\"", Assert.Throws<RefusalException>(() => Writer("xlsx").Write(twins, Stream.Null)).Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Clean)]
    [InlineData("Plan\nOrder;Op;Work center;Machines;Run time (h);Release;Due date;family\nA;1;\"S\";2;1:30;13.03.2026 06:00;2026-03-14T10:00+01:00;x\nA;2;T;1;1h 5m;;;y\nB;1;S;2;1.200,5;2 Mar 2026;20260320;x\nTotal;;;;9;;;")]
    [InlineData("Job,Saw (h),Drill,Due\nA,1,2,9\nB,-,1:30,\nC,4,0,7")]
    [InlineData("Job;Route;Times\nA;Saw (1) or M/N (2) > Drill: 3;\nB;Saw, Drill;4, 5")]
    [InlineData("Job;Op;Task;Machine;Time;UoM\nA;O1;x;[M1, M2];1/2;h\nA;O1;y;M1 M2;3;min\nB;Cut;;M1+2;3;s")]
    public void Mutated_text_gives_a_shop_or_a_refusal(string text) => AssertSurvives(400, random => Encoding.UTF8.GetBytes(Mutate(text, random)));

    [Fact]
    public void A_mutated_workbook_gives_a_shop_or_a_refusal()
    {
        var book = Workbook(sheet =>
        {
            sheet.Range("A2:A4").Merge();
            sheet.Cell("F2").SetValue(new DateTime(2026, 3, 2));
            sheet.Cell("D3").SetValue(TimeSpan.FromMinutes(14));
        });
        string[] parts = ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml", "xl/sharedStrings.xml", "xl/worksheets/sheet1.xml", "xl/worksheets/sheet1.xml"];

        AssertSurvives(400, random => [.. book.Select(value => random.Next(2000) == 0 ? (byte)random.Next(256) : value)]);
        AssertSurvives(400, random =>
        {
            using var content = new MemoryStream();
            content.Write(book);
            using (var zip = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true))
            using (var part = zip.GetEntry(parts[random.Next(parts.Length)])!.Open())
            {
                // Only values change, so that the XML stays well-formed and the damage reaches the cells.
                var pieces = new StreamReader(part).ReadToEnd().Replace("<x:v>", "<x:v>`", StringComparison.Ordinal).Split('`');
                var values = string.Concat(pieces.Select(piece => random.Next(20) == 0 && piece[0] != '<' ? Splinters[random.Next(8, 19)] + piece : piece)).Split('"');
                values[(2 * random.Next(values.Length / 2)) + 1] = Splinters[random.Next(8, 19)];
                part.SetLength(0);
                part.Write(Encoding.UTF8.GetBytes(string.Join('"', values)));
            }

            return content.ToArray();
        });
    }

    private static ShopWriter Writer(string format) => ShopWriters.All.Single(writer => writer.Name == format);

    private static void AssertSurvives(int seeds, Func<Random, byte[]> mutate)
    {
        var outcomes = Enumerable.Range(0, seeds).Select(seed => (Seed: seed, Failure: Record.Exception(() => Read(mutate(new Random(seed)))))).ToList();

        Assert.All(outcomes, outcome => Assert.True(outcome.Failure is null || (outcome.Failure is RefusalException && outcome.Failure.Message.StartsWith("r.csv", StringComparison.Ordinal)), $"{outcome}"));
        Assert.InRange(outcomes.Count(outcome => outcome.Failure is null), 1, seeds - 1);
    }

    private static string Mutate(string text, Random random) => Enumerable.Range(0, random.Next(1, 4)).Aggregate(text, (changed, _) =>
    {
        var at = random.Next(changed.Length);
        return changed[..at] + Splinters[random.Next(Splinters.Length)] + changed[Math.Min(changed.Length, at + random.Next(4))..];
    });

    private static ShopDocument Draw(Random random)
    {
        var machines = Some(Ids).ConvertAll(id => new MachineDocument { Id = id, Station = random.Next(2) == 0 ? null : Ids[random.Next(3)] });
        return new ShopDocument
        {
            TimeUnit = TimeUnit.All[random.Next(3)].Symbol,
            Machines = machines,
            Jobs = Some(Ids).ConvertAll(id => new JobDocument
            {
                Id = id,
                Release = Time(),
                Due = random.Next(3) == 0 ? null : Time(),
                Weight = Time() / 1000,
                Operations = Some(machines).ConvertAll(Operation),
            }),
        };

        double Time() => random.Next(3) switch { 0 => random.Next(100), 1 => random.Next(200_000) / 1000.0, _ => 20260302 };

        List<T> Some<T>(IEnumerable<T> all) => [.. all.OrderBy(_ => random.Next()).Take(random.Next(1, 5))];

        OperationDocument Operation(MachineDocument machine) => machine.Station is not null
            ? new OperationDocument { Station = machine.Station, Duration = Time(), Family = Ids[random.Next(Ids.Length)] }
            : new OperationDocument { Machines = Some(machines).ToDictionary(each => each.Id, _ => Time()) };
    }
}
