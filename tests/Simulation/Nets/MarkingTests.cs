using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Nets;

public class MarkingTests
{
    private static readonly PetriNet Net = new(WorkedExample);

    [Fact]
    public void Every_way_of_firing_the_worked_example_takes_at_least_14()
    {
        // 14 is job 1 on M1 and M3. If it takes M4 instead, it goes first (6 + 8 + 5) or second (7 + 5 + 8).
        var makespans = Makespans(Marking.Initial(new PetriNet(WorkedExample, withFailures: false)), SimTime.Zero);

        Assert.Equal([14.0, 19, 20], makespans.Distinct().Order());
    }

    [Fact]
    public void An_end_is_enabled_once_the_time_is_up_and_a_failure_at_once()
    {
        var (marking, start) = (Marking.Initial(Net), Net.Start(operation: 0, machine: 0));
        marking.Fire(start, At(2));

        Assert.False(marking.IsEnabled(PetriNet.EndOf(start), At(7.999)));
        Assert.True(marking.IsEnabled(PetriNet.EndOf(start), At(2 + 6)));
        Assert.True(marking.IsEnabled(PetriNet.FailOf(start), At(2)));
        Assert.Equal(SimTime.Never, marking.EnabledFrom(Net.FailIdle(0)));
    }

    [Fact]
    public void A_start_waits_for_the_later_of_the_release_and_the_repair()
    {
        var document = Document("M1:1");
        var net = new PetriNet(ShopValidator.Validate(document with { Jobs = [document.Jobs[0] with { Release = 3 }] }));
        var (marking, start) = (Marking.Initial(net), net.Start(0, 0));
        Assert.Equal(At(3), marking.EnabledFrom(start));

        marking.Fire(net.FailIdle(0), At(1));
        marking.Hold(net.RepairPlace(0), At(5));
        Assert.Equal(SimTime.Never, marking.EnabledFrom(start));
        Assert.False(marking.IsEnabled(net.Repair(0), At(4.999)));

        marking.Fire(net.Repair(0), At(5));
        Assert.Equal(At(5), marking.EnabledFrom(start));
    }

    [Fact]
    public void A_transition_that_is_not_enabled_is_refused_and_moves_nothing()
    {
        var marking = Marking.Initial(Net);
        var before = Tokens(marking);

        var error = Assert.Throws<InvalidOperationException>(() => marking.Fire(Net.Start(operation: 1, machine: 2), At(9)));

        Assert.Equal("start_J1_1_M3 is not enabled at 9.", error.Message);
        Assert.Equal(before, Tokens(marking));
    }

    [Fact]
    public void An_empty_place_has_no_token_to_hold() =>
        Assert.Throws<InvalidOperationException>(() => Marking.Initial(Net).Hold(Net.RepairPlace(0), At(5)));

    [Fact]
    public void A_firing_changes_the_places_on_its_own_arcs_and_no_others()
    {
        foreach (var (transition, node) in Net.Transitions.Index())
        {
            // Every place but the outputs has a token with a time of its own, so any stray write shows.
            var marking = new Marking(Net);
            foreach (var place in Enumerable.Range(0, Net.Places.Length).Except(PlacesOf(Net.OutputsOf(node))))
            {
                marking.Put(place, At(10 + place));
            }

            var expected = Tokens(marking);
            Array.ForEach(PlacesOf(Net.InputsOf(node)), place => expected[place] = SimTime.Never);
            Array.ForEach(PlacesOf(Net.OutputsOf(node)), place => expected[place] = At(100) + Net.Places[place].Delay);

            marking.Fire(transition, At(100));

            Assert.Equal(expected, Tokens(marking));
        }
    }

    [Fact]
    public void The_shift_place_decides_whether_a_start_is_enabled_and_the_calendar_does_not()
    {
        var plain = ShopValidator.Validate(Document("M1:1"));
        var net = new PetriNet(plain.With([plain.Machines[0] with { Calendar = new(null, [new(At(10), At(20))]) }], plain.Jobs));
        var (marking, start) = (Marking.Initial(net), net.Start(0, 0));
        Assert.True(marking.IsEnabled(start, At(15)));

        marking.Fire(net.Close(0), At(1));
        Assert.Equal(SimTime.Never, marking.EnabledFrom(start));

        marking.Fire(PetriNet.EndOf(net.Close(0)), At(3));
        Assert.Equal(At(3), marking.EnabledFrom(start));
        marking.Fire(start, At(4));
        Assert.Equal((1, At(3)), (marking.Tokens(net.OnShift(0)), marking.ReadyAt(net.OnShift(0))));
    }

    internal static int[] PlacesOf(ReadOnlySpan<Arc> arcs) => [.. arcs.ToArray().Select(arc => arc.Place)];

    private static SimTime[] Tokens(Marking marking) => [.. Enumerable.Range(0, marking.Net.Places.Length).Select(marking.ReadyAt)];

    private static List<double> Makespans(Marking marking, SimTime latest)
    {
        List<double> found = [];
        for (var transition = 0; transition < marking.Net.Transitions.Length; transition++)
        {
            if (marking.EnabledFrom(transition) is var at && at != SimTime.Never)
            {
                var next = new Marking(marking.Net);
                next.CopyFrom(marking);
                next.Fire(transition, at);
                found.AddRange(Makespans(next, SimTime.Max(latest, at)));
            }
        }

        return found.Count > 0 ? found : [latest.Units];
    }
}
