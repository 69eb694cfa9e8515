using PetNMA.Shared.Nets;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Tests.Nets;

public class PetriNetTests
{
    // Five pairs of an operation and a machine, each with a start and an end. Failures add a fail transition to each
    // pair, and to each of four machines a repair place, a repair transition and an idle failure.
    [Theory]
    [InlineData(false, 15, 10)]
    [InlineData(true, 15 + 4, 10 + 5 + 4 + 4)]
    public void The_worked_example_has_the_papers_size(bool withFailures, int places, int transitions)
    {
        var net = new PetriNet(Sketch.WorkedExample, withFailures);

        Assert.Equal((places, transitions), (net.Places.Length, net.Transitions.Length));
    }

    [Fact]
    public void Chains_get_the_same_transitions_as_the_general_way_gives_them()
    {
        var chains = Sketch.Shop("A:1|B:2 B:3 A:0", "B:4", "A:2 A:1|B:1");
        var away = chains.Machines[0] with { Id = "C", Calendar = new(null, [new(Sketch.At(1), Sketch.At(2))]) };
        var (quick, general) = (new PetriNet(chains), new PetriNet(chains.With([.. chains.Machines, away], chains.Jobs)));

        Assert.Equal(Listed(general), Listed(quick));
        Assert.All(Enumerable.Range(0, chains.Jobs.Length), job => Assert.Equal(general.Completion(job), quick.Completion(job)));
        Assert.All(Enumerable.Range(0, chains.Operations.Length), operation => Assert.Equal(general.EndsJob(operation), quick.EndsJob(operation)));

        static IEnumerable<string> Listed(PetriNet net) => NetIds.Describe(net).Transitions.Where(node => node.Machine != "C")
            .Select(node => $"{node.Id}: {string.Join(' ', node.Inputs)} > {string.Join(' ', node.Outputs)}");
    }

    [Fact]
    public void The_worked_example_is_numbered_as_in_the_paper()
    {
        var net = new PetriNet(Sketch.WorkedExample, withFailures: false);

        // p0 to p5 are job 1, p6 to p10 job 2, and p11 to p14 the machines.
        Assert.Equal(
            ["0 11 > 1", "1 > 2 11", "2 13 > 3", "3 > 5 13", "2 14 > 4", "4 > 5 14", "6 12 > 7", "7 > 8 12", "8 14 > 9", "9 > 10 14"],
            net.Transitions.Select(
                node => $"{string.Join(' ', MarkingTests.PlacesOf(net.InputsOf(node)))} > {string.Join(' ', MarkingTests.PlacesOf(net.OutputsOf(node)))}"));
    }

    [Theory]
    [InlineData("fail_J1_0_M1", "process_J1_0_M1", "available_J1 repair_M1")]
    [InlineData("fail_J1_1_M4", "process_J1_1_M4", "waiting_J1_1 repair_M4")]
    [InlineData("failIdle_M2", "free_M2", "repair_M2")]
    [InlineData("repaired_M2", "repair_M2", "free_M2")]
    public void A_failure_sends_the_job_back_and_the_machine_to_repair(string id, string inputs, string outputs)
    {
        var transition = NetIds.Describe(new PetriNet(Sketch.WorkedExample)).Transitions.Single(node => node.Id == id);

        Assert.Equal((inputs, outputs), (string.Join(' ', transition.Inputs), string.Join(' ', transition.Outputs)));
    }

    [Fact]
    public void A_machine_that_cannot_do_an_operation_has_no_start_for_it() =>
        Assert.Equal(-1, new PetriNet(Sketch.WorkedExample).Start(operation: 0, machine: 1));

    [Fact]
    public void Ids_stay_unique_when_the_users_ids_look_like_parts_of_them()
    {
        // Joined naively, "A_1" step 0 on "M" and "A" step 1 on "0_M" are both A_1_0_M.
        string[] ids = ["A", "a", "A_", "A__", "_A", "A_1", "A__1", "A_1_0", "A_0_", "0", "1", "_", "__", "M", "0_M", "_0_M", "1_0_M", "_M", "Idle_M", "free_M"];
        var anywhere = new OperationDocument { Station = "S", Duration = 1 };
        var net = NetIds.Describe(new PetriNet(ShopValidator.Validate(new ShopDocument
        {
            Machines = [.. ids.Select(id => new MachineDocument { Id = id, Station = "S" })],
            Jobs = [.. ids.Select(id => new JobDocument { Id = id, Operations = [anywhere, anywhere, anywhere] })],
        })));

        Assert.Distinct(net.Places.Select(place => place.Id).Concat(net.Transitions.Select(transition => transition.Id)));
    }

    [Fact]
    public void A_jobs_places_keep_their_ids_when_another_job_leaves()
    {
        var both = Sketch.Document("M1:6 M2:8", "M2:7 M1:5");

        Assert.Equal(PlacesOfSecondJob(both), PlacesOfSecondJob(both with { Jobs = [both.Jobs[1]] }));

        static NetPlace[] PlacesOfSecondJob(ShopDocument shop) =>
            [.. NetIds.Describe(new PetriNet(ShopValidator.Validate(shop))).Places.Where(place => place.Job == "J2")];
    }
}
