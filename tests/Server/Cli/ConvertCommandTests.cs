namespace PetNMA.Server.Tests.Cli;

public sealed class ConvertCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Theory]
    [InlineData("json", "a.json", "a.json")]
    [InlineData("csv", "a.csv", "a.csv")]
    [InlineData("xlsx", "a.xlsx", "a.xlsx")]
    [InlineData("fjs", "a.fjs", "a.fjs")]
    [InlineData("lekin", "a", "a.job")]
    [InlineData("lekin", "a.job", "a.mch")]
    public async Task A_converted_shop_gives_the_same_plan(string format, string output, string input)
    {
        var folder = Path.GetDirectoryName(shell.Write("other", ""))!;

        var converted = await Shell.Run("convert", "fms05", "--to", format, "--out", Path.Combine(folder, output));

        Assert.Equal((0, ""), (converted.Code, converted.Output));
        Assert.Equal(await Starts("fms05"), await Starts(Path.Combine(folder, input)));
        Assert.Equal(format == "lekin" ? 3 : 2, Directory.GetFiles(folder).Length);

        static async Task<IEnumerable<double>> Starts(string shop) =>
            (await Shell.Run("solve", shop, "--algorithm", "spt", "--json")).Plan.Operations.Select(operation => operation.Start);
    }

    [Fact]
    public async Task The_shop_goes_to_standard_output_and_its_losses_to_standard_error()
    {
        var outcome = await Shell.Run("convert", shell.Write("a.json", Shell.WorkedExample), "--to", "fjs");

        Assert.Equal("2 4 1.25\n2  1 1 6  2 3 8 4 8\n2  1 2 7  1 4 5\n", outcome.Output);
        Assert.Equal("petnma: note: lost, since fjs has no place for it: due dates; weights\n", outcome.Error);
    }

    [Fact]
    public async Task A_refused_conversion_leaves_the_old_file_and_nothing_else()
    {
        var path = shell.Write("a.job", "old");
        var folder = Path.GetDirectoryName(path)!;
        Directory.CreateDirectory(Path.Combine(folder, "a.mch"));

        (await Shell.Run("convert", "workshop", "--out", path)).AssertRefused("has times that differ by machine");
        (await Shell.Run("convert", "fms05", "--out", path)).AssertRefused("a.mch cannot be written: it is a folder");

        Assert.Equal("old", File.ReadAllText(Assert.Single(Directory.GetFiles(folder))));
    }

    [Theory]
    [InlineData("convert fms05", "--to: is missing")]
    [InlineData("convert fms05 --to xlsx", "xlsx is not text")]
    [InlineData("convert fms05 --to json --out no/such/folder.json", "its folder does not exist")]
    [InlineData("convert fms05 --to json --column Prio", "write HEADING=FIELD")]
    [InlineData("simulate fms05 --time-zone Mars/Olympus", "--time-zone: unknown time zone")]
    [InlineData("serve --instance 2", "--instance: needs --shop")]
    public async Task Bad_usage_is_refused(string line, string expected) => (await Shell.Run(line.Split(' '))).AssertRefused(expected);

    [Fact]
    public async Task Reading_options_reach_the_reader_and_its_notes_standard_error()
    {
        var path = shell.Write("two.txt", "instance a\n1 1\n0 4\ninstance b\n1 3\n1 5 2 6\n");

        var outcome = await Shell.Run("solve", path, "--instance", "b", "--format", "jsp", "--json");

        Assert.Equal(5 + 6, outcome.Plan.Makespan);
        Assert.Contains("two.txt: note: neither machine 0 nor machine 3 is used", outcome.Error);
    }
}
