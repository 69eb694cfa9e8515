using System.Globalization;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs;
using PetNMA.Simulation.Tests.Runs.Storms;

namespace PetNMA.Simulation.Tests.Nets;

public class NetMatricesTests
{
    // As the paper prints them: rows t0 to t9, columns p0 to p14.
    private const string Table3 = """
         0  1  0  0  0  0  0  0  0  0  0  0  0  0  0
         0  0  1  0  0  0  0  0  0  0  0  1  0  0  0
         0  0  0  1  0  0  0  0  0  0  0  0  0  0  0
         0  0  0  0  0  1  0  0  0  0  0  0  0  1  0
         0  0  0  0  1  0  0  0  0  0  0  0  0  0  0
         0  0  0  0  0  1  0  0  0  0  0  0  0  0  1
         0  0  0  0  0  0  0  1  0  0  0  0  0  0  0
         0  0  0  0  0  0  0  0  1  0  0  0  1  0  0
         0  0  0  0  0  0  0  0  0  1  0  0  0  0  0
         0  0  0  0  0  0  0  0  0  0  1  0  0  0  1
        """;

    private const string Table4 = """
        -1  0  0  0  0  0  0  0  0  0  0 -1  0  0  0
         0 -1  0  0  0  0  0  0  0  0  0  0  0  0  0
         0  0 -1  0  0  0  0  0  0  0  0  0  0 -1  0
         0  0  0 -1  0  0  0  0  0  0  0  0  0  0  0
         0  0 -1  0  0  0  0  0  0  0  0  0  0  0 -1
         0  0  0  0 -1  0  0  0  0  0  0  0  0  0  0
         0  0  0  0  0  0 -1  0  0  0  0  0 -1  0  0
         0  0  0  0  0  0  0 -1  0  0  0  0  0  0  0
         0  0  0  0  0  0  0  0 -1  0  0  0  0  0 -1
         0  0  0  0  0  0  0  0  0 -1  0  0  0  0  0
        """;

    private const string Table5 = """
        -1  1  0  0  0  0  0  0  0  0  0 -1  0  0  0
         0 -1  1  0  0  0  0  0  0  0  0  1  0  0  0
         0  0 -1  1  0  0  0  0  0  0  0  0  0 -1  0
         0  0  0 -1  0  1  0  0  0  0  0  0  0  1  0
         0  0 -1  0  1  0  0  0  0  0  0  0  0  0 -1
         0  0  0  0 -1  1  0  0  0  0  0  0  0  0  1
         0  0  0  0  0  0 -1  1  0  0  0  0 -1  0  0
         0  0  0  0  0  0  0 -1  1  0  0  0  1  0  0
         0  0  0  0  0  0  0  0 -1  1  0  0  0  0 -1
         0  0  0  0  0  0  0  0  0 -1  1  0  0  0  1
        """;

    [Theory]
    [InlineData(MatrixKind.Output, Table3)]
    [InlineData(MatrixKind.Input, Table4)]
    [InlineData(MatrixKind.Incidence, Table5)]
    public void The_built_in_example_gives_the_papers_tables(MatrixKind kind, string table)
    {
        var printed = table.Split('\n').Select(line =>
            line.Split([' ', '\r'], StringSplitOptions.RemoveEmptyEntries).Select(cell => int.Parse(cell, CultureInfo.InvariantCulture)).ToArray());

        Assert.Equal(printed, Rows(Of("example", withFailures: false), kind));
    }

    // The paper's text to Figure 6 numbers them so. The four after them are ours: an idle machine fails.
    [Fact]
    public void With_failures_the_transitions_have_the_papers_numbers()
    {
        var net = Of("example", withFailures: true);
        string Machines(TransitionKind kind) =>
            string.Join(' ', net.Transitions.Index().Where(row => row.Item.Kind == kind).Select(row => $"T{row.Index}:{row.Item.Machine}"));

        Assert.Equal("T2:M1 T5:M3 T8:M4 T11:M2 T14:M4", Machines(TransitionKind.Fail));
        Assert.Equal("T15:M1 T16:M2 T17:M3 T18:M4", Machines(TransitionKind.Repair));

        // T2 takes job 1 out of p1, back to p0, and marks p15, the repair of M1.
        Assert.Equal([(0, 1), (1, -1), (15, 1)], net.SparseRow(MatrixKind.Incidence, 2));
    }

    [Fact]
    public void Leaving_out_the_failures_keeps_setups_shifts_and_trips()
    {
        var shop = BuiltInShops.Load("factory");

        var matrices = new NetMatrices(NetIds.Describe(new PetriNet(shop)), withFailures: false);

        Assert.Equal(NetIds.Describe(new PetriNet(shop, withFailures: false)).Transitions.Select(node => node.Id), matrices.Transitions.Select(node => node.Id));
    }

    [Fact]
    public void The_state_equation_gives_the_marking_at_every_event_of_runs_with_faults()
    {
        HashSet<TransitionKind> fired = [];
        foreach (var seed in Enumerable.Range(0, 12))
        {
            var shop = ShopValidator.Validate(StormShop.DrawConstrained(new Random(seed)));
            var setup = new RunSetup(shop, new RunSettings { Seed = seed }, new FailureSettings { Mtbf = 40 }) { Policy = new RandomPolicy() };
            var net = new NetMatrices(NetIds.Describe(setup.Net), withFailures: true);
            var (incidence, initial) = (Rows(net, MatrixKind.Incidence), Vector(Marking.Initial(setup.Net)));
            var rows = net.Transitions.Index().ToDictionary(row => row.Item.Id, row => row.Index);
            var counts = new int[incidence.Length];
            var options = new SearchOptions { Clock = TimeProvider.System };
            Run? run = null;
            run = new Run(setup, Planner.Plan(setup.Policy, setup.FirstSearch.Problem, options).Schedule, happening =>
            {
                if (happening.Transition is { } id)
                {
                    counts[rows[id]]++;
                    fired.Add(net.Transitions[rows[id]].Kind);
                }

                if (run is not null)
                {
                    Assert.Equal(Vector(run.Floor.Marking), initial.Select((tokens, place) => tokens + counts.Select((count, row) => count * incidence[row][place]).Sum()));
                }
            });
            while (!run.IsFinished)
            {
                if (run.WantedSearch is { } search)
                {
                    run.ConcludeSearch(run.Now, search, Planner.Plan(setup.Policy, run.PrepareSearch().Problem, options));
                }
                else
                {
                    run.Step();
                }
            }
        }

        Assert.Equal(Enum.GetValues<TransitionKind>().Where(kind => kind < TransitionKind.Attend), fired.Order());
    }

    // A place invariant is a set of places in which no firing changes the number of tokens.
    [Theory]
    [InlineData("example", false)]
    [InlineData("example", true)]
    [InlineData("workshop", true)]
    [InlineData("fms07", true)]
    public void Each_job_and_each_machine_is_a_place_invariant_that_holds_one_token(string name, bool withFailures)
    {
        var (shop, net) = (BuiltInShops.Load(name), Of(name, withFailures));
        var (incidence, initial) = (Rows(net, MatrixKind.Incidence), Vector(Marking.Initial(new PetriNet(shop, withFailures))));
        int[] Where(Func<NetPlace, bool> holds) => [.. net.Places.Index().Where(column => holds(column.Item)).Select(column => column.Index)];
        int[][] invariants =
        [
            .. shop.Jobs.Select(job => Where(place => place.Job == job.Id)),
            .. shop.Machines.Select(machine => Where(place => place.Machine == machine.Id)),
        ];

        Assert.All(invariants, places =>
        {
            Assert.Equal(1, places.Sum(place => initial[place]));
            Assert.All(incidence, row => Assert.Equal(0, places.Sum(place => row[place])));
        });

        // They cover every place, so none ever holds two tokens.
        Assert.Equal(net.Places.Count, invariants.SelectMany(places => places).Distinct().Count());
    }

    private static NetMatrices Of(string shop, bool withFailures) => new(NetIds.Describe(new PetriNet(BuiltInShops.Load(shop))), withFailures);

    private static int[][] Rows(NetMatrices net, MatrixKind kind) => [.. Enumerable.Range(0, net.Transitions.Count).Select(row => net.Row(kind, row))];

    private static int[] Vector(Marking marking) => [.. Enumerable.Range(0, marking.Net.Places.Length).Select(marking.Tokens)];
}
