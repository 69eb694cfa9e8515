using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Objectives;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Paper;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;

namespace PetNMA.Simulation.Tests.Scheduling.Paper;

public class NetDecoderTests
{
    [Fact]
    public void Genes_6_and_77_fire_what_they_fire_in_the_paper()
    {
        // Section 4.3.1: of [t1, t2, t5], 6 mod 3 = 0 fires t1; then of [t3, t5], 77 mod 2 = 1 fires t5. Here t1 and t2 are
        // J1's starts, t5 is J2's, and t3 ends t1. J1 takes no time, since only then is its end enabled at once.
        var problem = FirstSchedule(Sketch.Shop("M1:0|M2:0", "M3:5"));
        var decoder = new NetDecoder(problem);

        decoder.Decode([6, 77, 0, 0]);

        Assert.Equal(
            ["start_J1_0_M1", "start_J2_0_M3", "end_J1_0_M1", "end_J2_0_M3"],
            decoder.Fired.ToArray().Select(transition => NetIds.OfTransition(problem.Net, transition)));
    }

    // At 6, J1 may start on M3 or M4, and the fourth gene chooses. On M4 it keeps J2 waiting from 7 until 14.
    [Theory]
    [InlineData(0, "M1@0 M3@6 / M2@0 M4@7", 14)]
    [InlineData(1, "M1@0 M4@6 / M2@0 M4@14", 19)]
    public void One_gene_decides_the_worked_example(int gene, string plan, double makespan)
    {
        var decoder = new NetDecoder(FirstSchedule(Sketch.WorkedExample));
        int[] genes = [0, 0, 0, gene, 0, 0, 0, 0];

        Assert.Equal(makespan, decoder.Decode(genes));
        Assert.Equal(plan, Sketch.Starts(Sketch.WorkedExample, decoder.ToSchedule(genes)));
    }

    [Fact]
    public void A_reused_decoder_fires_what_a_scan_of_the_whole_net_fires()
    {
        // 30 jobs x 2 operations x 25 machines x 3 transitions is more than the 4,096 under one summary word of the enabled set.
        var anywhere = string.Join('|', Enumerable.Range(1, 25).Select(machine => $"M{machine}:{machine}"));
        var wide = FirstSchedule(Sketch.Shop([.. Enumerable.Repeat($"{anywhere} {anywhere}", 30)]));
        foreach (var problem in Enumerable.Range(0, 150).Select(seed => RandomProblems.Any(seed, 6, 5, 4)).Append(wide))
        {
            var (decoder, random) = (new NetDecoder(problem), new Random(1));
            for (var round = 0; round < 2; round++)
            {
                int[] genes = [.. Enumerable.Range(0, NetDecoder.GenesFor(problem)).Select(_ => random.Next())];

                var objective = decoder.Decode(genes);

                Assert.Equal(FireByScanning(problem, genes), decoder.Fired.ToArray());
                var plan = decoder.ToSchedule(genes);
                Planner.FireThroughNet(problem, plan);
                Assert.Equal(problem.Totals(plan).Objective, objective);
            }
        }
    }

    [Fact]
    public void Decoding_allocates_nothing()
    {
        var problem = FirstSchedule(BuiltInShops.Load("fms08"));
        var decoder = new NetDecoder(problem);
        int[] genes = [.. Enumerable.Range(0, NetDecoder.GenesFor(problem))];
        decoder.Decode(genes);
        genes.AsSpan().Reverse();

        var before = GC.GetAllocatedBytesForCurrentThread();
        decoder.Decode(genes);

        Assert.Equal(0, GC.GetAllocatedBytesForCurrentThread() - before);
    }

    private static Problem FirstSchedule(Shop shop) => Problem.FromStart(new PetriNet(shop), new Objective(ObjectiveKind.Makespan));

    private static List<int> FireByScanning(Problem problem, int[] genes)
    {
        var (marking, now, fired) = (problem.ToMarking(), SimTime.Zero, new List<int>());
        int[] transitions = [.. problem.Net.Transitions.Index().Where(entry => entry.Item.Kind is TransitionKind.Start or TransitionKind.End).Select(entry => entry.Index)];
        foreach (var gene in genes)
        {
            now = SimTime.Max(now, new SimTime(transitions.Min(transition => marking.EnabledFrom(transition).Ticks)));
            var enabled = Array.FindAll(transitions, transition => marking.IsEnabled(transition, now));
            fired.Add(enabled[gene % enabled.Length]);
            marking.Fire(fired[^1], now);
        }

        return fired;
    }
}
