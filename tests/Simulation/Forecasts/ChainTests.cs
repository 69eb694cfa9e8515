using PetNMA.Shared;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using PetNMA.Simulation.Tests.Runs.Storms;
using static System.FormattableString;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Forecasts;

public class ChainTests
{
    [Fact]
    public void The_chain_follows_the_machine_where_the_job_waited_for_it_back_to_a_release()
    {
        var shop = Document("M1:2 M2:4", "M3:3 M2:5");
        var rig = Rig.Of(shop with { Jobs = [shop.Jobs[0], shop.Jobs[1] with { Release = 1 }] }, "M1@0 M2@9 / M3@1 M2@4");

        Assert.Equal("Release J2 1-1, OtherWork J2 1-4, OtherWork J2 4-9, Work J1 9-13", Links(rig, "J1"));
        Assert.Equal([new ChainShare(LinkKind.OtherWork, 8), new ChainShare(LinkKind.Work, 4)], ChainTracer.Trace(rig.Run, "J1").Shares);
    }

    [Theory]
    [InlineData("restart", "Lost J1 0-4, Repair J1 4-9, Work J1 9-19")]
    [InlineData("resume", "Work J1 0-4, Repair J1 4-9, Work J1 9-15")]
    public void A_fault_is_in_the_chain_while_it_lasts_and_after_the_job_is_done(string interrupted, string links)
    {
        var rig = Rig.Of(Document("M1:10") with { Interrupted = interrupted }, "M1@0");
        rig.Break("M1", at: 4, repair: 3);
        rig.Break("M1", at: 5, repair: 4);
        var during = Links(rig, "J1");
        rig.Finish();

        Assert.Equal($"Release J1 0-0, {links}", during);
        Assert.Equal(during, Links(rig, "J1"));
        Assert.True(ChainTracer.Trace(rig.Run, "J1").Done);
    }

    [Fact]
    public void Work_that_moved_after_a_fault_leads_back_to_its_lost_attempt_and_not_to_the_repair()
    {
        var rig = Rig.Of(Document("M1:10|M2:12"), "M1@0");
        rig.Break("M1", at: 4, repair: 30);
        rig.Answer(4, "M2@4");

        Assert.Equal("Release J1 0-0, Lost J1 0-4, Work J1 4-16", Links(rig, "J1"));
    }

    [Fact]
    public void A_repair_of_unknown_length_is_told_by_its_estimate()
    {
        var rig = Rig.Of(Document("M1:10"), "M1@0");
        rig.Run.Break(At(4), machine: 0, At(7), untilRepaired: true);

        Assert.Contains(new ChainLink(LinkKind.Repair, "M1", "J1", 0, 4, 11) { Estimated = true }, ChainTracer.Trace(rig.Run, "J1").Links);
    }

    [Fact]
    public void Trips_setups_stops_and_breaks_are_told_alike_as_planned_and_as_done()
    {
        var shop = Document("M1:2 M2:1", "M2:3");
        var rig = Rig.Of(
            shop with
            {
                TimeUnit = "h",
                Start = "2026-01-05T00:00",
                Shifts = [new(["mon"], "00:00", "08:00"), new(["mon"], "10:00", "23:00")],
                Stops = [new(11, 12)],
                Jobs = [shop.Jobs[0] with { Family = "red" }, shop.Jobs[1] with { Family = "blue" }],
                Machines = [.. shop.Machines.Select(machine => machine with { Family = "red" })],
                Setups = [new() { Duration = 2 }],
                Transport = [new() { Duration = 3 }],
            },
            "M1@0 M2@5 / M2@6");
        var planned = Links(rig, "J2");
        rig.Finish();

        Assert.Equal(
            "Release J1 0-0, OtherWork J1 0-2, Transport J1 2-5, OtherWork J1 5-6, Setup J2 6-8, Break J2 8-10, Work J2 10-11, Stop J2 11-12, Work J2 12-14",
            planned);
        Assert.Equal(planned, Links(rig, "J2"));
    }

    [Fact]
    public void A_late_start_is_the_plans_wait_until_it_is_frozen_and_a_pin_is_marked()
    {
        var rig = Rig.Of(Document("M1:2|M2:1"), "M1@5");
        var free = Links(rig, "J1");
        rig.Apply(1, new Intervention.KeepNext(10));
        rig.Apply(1, new Intervention.PinOperation("J1", 0));

        Assert.Equal("Release J1 0-0, Wait J1 0-5, Work J1 5-7", free);
        Assert.Equal("Release J1 0-0, Frozen J1 0-5, Work J1 5-7", Links(rig, "J1"));
        Assert.True(ChainTracer.Trace(rig.Run, "J1").Links[^1].Pinned);
    }

    [Fact]
    public void An_unknown_job_is_refused_by_name()
    {
        var refusal = Assert.Throws<RefusalException>(() => ChainTracer.Trace(Rig.Of(Document("M1:2"), "M1@0").Run, "Nobody"));

        Assert.Equal(Refusal.NotFound, refusal.Reason);
        Assert.Contains("Nobody", refusal.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void In_random_shops_every_chain_is_unbroken_and_every_forecast_is_in_order()
    {
        HashSet<LinkKind> met = [];
        for (var seed = 0; seed < 120; seed++)
        {
            var run = Futures.Begin(ShopValidator.Validate(StormShop.DrawConstrained(new Random(seed))), new FailureSettings { Mtbf = 20, HideRepairs = seed % 2 == 0 }, seed);
            for (var step = 0; !run.IsFinished; step++, Futures.GoOn(run))
            {
                if (step % 7 == 0)
                {
                    met.UnionWith(run.Shop.Jobs.SelectMany(job => CheckedChain(run, job.Id)));
                    var band = new Forecaster(run, futures: 2) { TriesFailures = step == 7 }.AtOnce().Finish;
                    Assert.True(run.Now.Units <= band.P10 && band.P10 <= band.P50 && band.P50 <= band.P90, $"Seed {seed} at {run.Now}: {band}");
                }
            }
        }

        Assert.Equal([LinkKind.Frozen, LinkKind.Forgotten], Enum.GetValues<LinkKind>().Where(kind => kind < LinkKind.NoWorker).Except(met));
    }

    private static IEnumerable<LinkKind> CheckedChain(Run run, string job)
    {
        var chain = ChainTracer.Trace(run, job);
        Assert.Equal((LinkKind.Release, chain.End), (chain.Links[0].Kind, chain.Links[^1].End));
        Assert.Equal(chain.Links.SkipLast(1).Select(link => link.End), chain.Links.Skip(1).Select(link => link.Start));
        Assert.Equal(chain.End - chain.Links[0].Start, chain.Shares.Sum(share => share.Time), 3);
        return chain.Links.Select(link => link.Kind);
    }

    private static string Links(Rig rig, string job) =>
        string.Join(", ", ChainTracer.Trace(rig.Run, job).Links.Select(link => Invariant($"{link.Kind} {link.Job} {link.Start}-{link.End}")));
}
