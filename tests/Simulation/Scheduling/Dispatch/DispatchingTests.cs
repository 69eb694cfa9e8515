using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Scheduling.Dispatch;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Scheduling.Memetic;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Tests.Scheduling.Dispatch;

public class DispatchingTests
{
    private static readonly Rule[] AllRules = [Rules.Spt, Rules.Lpt, Rules.Mrwt, Rules.Edd, Rules.Cr, Rules.Atc, Rules.Mslack];

    // Non-delay: only J1 can start on A at 0, so J2 waits until 5. Active: once J2 has left B, its step on A can end
    // first, at 2. J1 could start before that, so they compete, and J2 wins with 9 still to do. A stands idle until 1.
    [Theory]
    [InlineData(false, "A@0 / B@0 A@5 C@6")]
    [InlineData(true, "A@2 / B@0 A@1 C@2")]
    public void Only_an_active_schedule_keeps_a_machine_waiting(bool active, string starts) =>
        Assert.Equal(starts, Trial.Starts("mrwt", Sketch.Shop("A:5", "B:1 A:1 C:9"), active));

    // J1 is the longest, on A, and takes B, where it ends at 6 and not at 9. That leaves A to J2.
    [Fact]
    public void The_chosen_operation_takes_the_free_machine_that_ends_it_first() =>
        Assert.Equal("B@0 / A@0", Trial.Starts("lpt", Sketch.Shop("A:9|B:6", "A:2|B:1")));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_queues_choose_as_a_scan_of_every_job_does(bool active)
    {
        foreach (var seed in Enumerable.Range(0, 120))
        {
            var problem = RandomProblems.Any(seed, jobs: 20, maxSteps: 4, machines: 1 + (seed % 4));
            foreach (var rule in AllRules)
            {
                var plan = Planner.Plan(new RulePolicy(rule, active), problem, Trial.NoLimit).Schedule;

                Assert.True(Scan(problem, rule, active).Slots.SequenceEqual(plan.Slots), $"{rule.Method.Name} with seed {seed}");
            }
        }
    }

    // The stations of fms10 are pools of identical machines, which a pin tells apart.
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Machines_that_share_a_queue_choose_as_a_scan_does(bool pinned)
    {
        var problem = Trial.First(BuiltInShops.Load("fms10"));
        problem = pinned ? problem with { Pins = problem.Pins.Add(0, problem.Shop.Operations[0].Alternatives[^1].Machine) } : problem;
        var pools = MachinePools.Of(problem);

        Assert.Equal(pinned ? 13 : 6, Enumerable.Range(0, problem.Shop.Machines.Length).Select(pools.FirstOf).Distinct().Count());
        Assert.All(AllRules, rule => Assert.Equal(
            Scan(problem, rule, active: false).Slots.AsEnumerable(), Planner.Plan(new RulePolicy(rule, active: false), problem, Trial.NoLimit).Schedule.Slots.AsEnumerable()));
    }

    /// <summary>Both kinds of dispatching as the textbook has them.</summary>
    private static Schedule Scan(Problem problem, Rule rule, bool active)
    {
        var (timeline, candidates, clocks) = (problem.NewTimeline(), new Candidates(problem), new long[problem.Shop.Machines.Length]);
        List<int> available = [.. timeline.AvailableAtStart];
        while (!timeline.IsComplete)
        {
            List<(int Operation, Slot Slot)> all =
            [
                .. available.SelectMany(operation => problem.AlternativesOf(operation).Select(choice => (operation, timeline.Try(operation, choice.Machine)))),
            ];
            var first = all.MinBy(entry => (active ? entry.Slot.End : entry.Slot.Start, entry.Operation, entry.Slot.Machine));
            var before = active ? first.Slot.End : first.Slot.Start + SimTime.Tick;
            var chosen = first;
            if (first.Slot.Start < before)
            {
                var now = clocks[first.Slot.Machine] = Math.Max(clocks[first.Slot.Machine], first.Slot.Start.Ticks);
                chosen = all.Where(entry => entry.Slot.Start < before && (!active || entry.Slot.Machine == first.Slot.Machine))
                    .MinBy(entry => (rule(candidates.Of(entry.Operation, entry.Slot.End - entry.Slot.Start), now).Value, entry.Operation));
            }

            var slots = all.Where(entry => entry == chosen || (entry.Operation == chosen.Operation && entry.Slot.Start < before)).Select(entry => entry.Slot);
            available.AddRange(timeline.Place(chosen.Operation, slots.MinBy(slot => (slot.End, slot.Machine))));
            available.Remove(chosen.Operation);
        }

        return timeline.ToSchedule();
    }
}
