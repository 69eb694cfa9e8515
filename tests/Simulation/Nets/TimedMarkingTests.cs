using PetNMA.Shared.Nets;
using PetNMA.Simulation.Nets;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Nets;

public class TimedMarkingTests
{
    private const int Parts = 0;
    private const int Tools = 1;
    private const int Present = 2;
    private const int Working = 3;

    private static readonly Bench Net = new();

    private static Transition Begin => Net.Transitions[0];

    [Fact]
    public void A_weighted_arc_waits_for_as_many_tokens_as_it_weighs()
    {
        var marking = Marked(parts: [0], tools: [7]);
        Assert.Equal(SimTime.Never, marking.TokensReadyFor(Begin));

        marking.Add(new Arc(Tools), At(9));
        Assert.Equal(At(9), marking.TokensReadyFor(Begin));

        marking.Add(new Arc(Tools), At(2));
        Assert.Equal(At(7), marking.TokensReadyFor(Begin));
    }

    [Fact]
    public void A_read_arc_needs_its_token_and_leaves_it()
    {
        var marking = Marked(parts: [0], tools: [0, 0]);
        marking.Put(Present, SimTime.Never);
        Assert.Equal(SimTime.Never, marking.TokensReadyFor(Begin));

        marking.Put(Present, At(4));
        Assert.Equal(At(4), marking.TokensReadyFor(Begin));
        marking.MoveTokens(Begin, At(6));
        Assert.Equal([4.0], TimesIn(marking, Present));
    }

    [Fact]
    public void A_firing_takes_the_latest_tokens_that_are_ready_and_each_token_keeps_its_own_time()
    {
        var marking = Marked(parts: [0, 0], tools: [1, 2, 5, 6, 30]);

        marking.MoveTokens(Begin, At(8));
        marking.MoveTokens(Begin, At(3));

        Assert.Equal([30.0], TimesIn(marking, Tools));
        Assert.Equal([13.0, 18], TimesIn(marking, Working));
        Assert.Empty(TimesIn(marking, Parts));

        marking.MoveTokens(Net.Transitions[1], At(13));
        Assert.Equal([13.0, 13, 30], TimesIn(marking, Tools));
        Assert.Equal([18.0], TimesIn(marking, Working));
    }

    [Fact]
    public void An_arc_may_put_several_tokens_into_an_empty_place()
    {
        var marking = Marked(parts: [0], tools: [0, 0]);
        marking.MoveTokens(Begin, At(0));

        marking.MoveTokens(Net.Transitions[1], At(10));

        Assert.Equal([10.0, 10], TimesIn(marking, Tools));
    }

    private static double[] TimesIn(TimedMarking marking, int place) =>
        [.. Enumerable.Range(1, marking.Tokens(place)).Select(count => marking.ReadyAt(new Arc(place, count)).Units)];

    private static TimedMarking Marked(double[] parts, double[] tools)
    {
        var marking = new TimedMarking(Net);
        marking.Put(Present, SimTime.Zero);
        Array.ForEach(parts, time => marking.Add(new Arc(Parts), At(time)));
        Array.ForEach(tools, time => marking.Add(new Arc(Tools), At(time)));
        return marking;
    }

    /// <summary>Work of 10 takes a part and two tools, while someone is present.</summary>
    private sealed class Bench : NetGraph
    {
        public Bench()
            : base(expectedPlaces: 1, expectedTransitions: 1)
        {
            Place[] places = [new(PlaceKind.Waiting), new(PlaceKind.Free), new(PlaceKind.OnShift), new(PlaceKind.InProcess, Delay: At(10))];
            Array.ForEach(places, place => Add(place));
            Connect(TransitionKind.Start, -1, -1, [new(Parts), new(Tools, 2)], [new(Working)], reads: [new(Present)]);
            Connect(TransitionKind.End, -1, -1, [new(Working)], [new(Tools, 2)]);
            Seal();
        }
    }
}
