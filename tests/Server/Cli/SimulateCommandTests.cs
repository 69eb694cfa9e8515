using PetNMA.Shared.Runs;

namespace PetNMA.Server.Tests.Cli;

public sealed class SimulateCommandTests : IDisposable
{
    private readonly Shell shell = new();

    public void Dispose() => shell.Dispose();

    [Fact]
    public async Task Given_faults_destroy_work_and_are_listed()
    {
        var path = shell.Write("shop.json", Shell.WorkedExample.Replace("M3", "@hall:3@b", StringComparison.Ordinal));

        var outcome = await Shell.Run("simulate", path, "--fault", "@hall:3@b@8:20", "--fault", "M1@9.5:1", "--iterations", "3", "--json");

        // J1 loses its work since 6, and starts again on M4 when that is free at 12. M1 is idle when it fails.
        Assert.Equal(20, outcome.Plan.Makespan);
        Assert.Equal([new(1, "@hall:3@b", 8, 20), new Fault(2, "M1", 9.5, 1)], outcome.List<Fault>("faults"));
        Assert.Equal([new LostAttempt(1, "J1", 1, "@hall:3@b", 6, 8)], outcome.List<LostAttempt>("interrupted"));
        Assert.Empty(outcome.Error);
    }

    [Fact]
    public async Task The_table_shows_each_fault_with_the_work_it_destroyed()
    {
        string[] arguments = ["simulate", shell.Write("shop.json", Shell.WorkedExample), "--fault", "M3@8:20", "--iterations", "3"];

        var outcome = await Shell.Run(arguments, showsProgress: true, CancellationToken.None);

        Assert.Matches(@"\n +1 +M3 +8 +20 +J1 +1 +6\n", outcome.Output);
        Assert.Matches(@"first planned +14\nMakespan +20 ", outcome.Output);
    }

    [Fact]
    public async Task Work_that_is_kept_waits_for_its_machine()
    {
        string[] arguments = ["simulate", shell.Write("shop.json", Shell.WorkedExample), "--fault", "M3@1:20", "--iterations", "3", "--json"];

        var (free, kept) = (await Shell.Run([.. arguments, "--steadiness", "eager"]), await Shell.Run([.. arguments, "--keep-next", "100"]));

        Assert.True(free.Plan.Makespan < 21 && kept.Plan.Makespan > 21, $"{free.Plan.Makespan} and {kept.Plan.Makespan}");
    }

    [Theory]
    [InlineData("--steadiness calm --stability 5", "--steadiness: --stability takes its place")]
    [InlineData("--steadiness calm --algorithm spt", "warning: --steadiness has no effect on spt")]
    [InlineData("--steadiness lazy", "choose from calm, balanced, eager")]
    [InlineData("--keep-next soon", "--keep-next: ")]
    public async Task Steadiness_that_cannot_hold_is_named(string flags, string words) => Assert.Contains(
        words, (await Shell.Run(["simulate", shell.Write("shop.json", Shell.WorkedExample), .. flags.Split(' ')])).Error, StringComparison.Ordinal);

    [Fact]
    public async Task A_fault_that_comes_too_late_gets_a_warning()
    {
        var outcome = await Shell.Run("simulate", shell.Write("shop.json", Shell.WorkedExample), "--fault", "M3@14:5", "--iterations", "3", "--json");

        Assert.Empty(outcome.List<Fault>("faults"));
        Assert.Contains("the fault of \"M3\" at 14 never happened: the run ended at 14", outcome.Error);
    }

    [Fact]
    public async Task One_seed_gives_one_history()
    {
        Task<Outcome> Play(string seed, string threads) =>
            Shell.Run("simulate", "fms05", "--scenario", "1", "--faults", "3", "--iterations", "0", "--seed", seed, "--threads", threads, "--json");

        var (first, again, other) = (await Play("1", "1"), await Play("1", "2"), await Play("2", "2"));

        Assert.Equal(3, first.List<Fault>("faults").Length);
        Assert.Equal(first.List<Fault>("faults"), again.List<Fault>("faults"));
        Assert.Equal(first.Plan.Operations, again.Plan.Operations);
        Assert.NotEqual(first.List<Fault>("faults"), other.List<Fault>("faults"));
    }

    [Fact]
    public async Task G1_and_g2_set_the_repair_times()
    {
        var path = shell.Write("shop.json", Shell.WorkedExample);

        var faults = (await Shell.Run("simulate", path, "--mtbf", "8", "--g1", "2", "--g2", "0", "--iterations", "0", "--json")).List<Fault>("faults");

        // With no variance every repair takes twice the mean operation time, which is (6 + 8 + 7 + 5) / 4.
        Assert.Equal([13], faults.Select(fault => fault.Repair).Distinct());
    }

    [Theory]
    [InlineData("--fault W1-1@5", "write MACHINE@AT:REPAIR")]
    [InlineData("--fault w1-1@5:5", "unknown machine \"w1-1\"; did you mean \"W1-1\"?")]
    [InlineData("--fault W1-1@-5:5", "AT: -5 is negative")]
    [InlineData("--fault W1-1@5:1,5", "REPAIR: \"1,5\" is not a number")]
    [InlineData("--fault W1-1@5:Infinity", "REPAIR: is not a finite number")]
    [InlineData("--fault W1-1@5:5 --fault", "--fault: MACHINE@AT:REPAIR is missing")]
    [InlineData("--scenario 5", "--scenario: \"5\" is not a whole number from 1 to 4")]
    [InlineData("--faults 2", "needs a scenario")]
    [InlineData("--mtbf 0.01", "would hardly ever finish")]
    public async Task Bad_failure_options_are_refused(string options, string expected) =>
        (await Shell.Run(["simulate", "fms05", .. options.Split(' ')])).AssertRefused(expected);
}
