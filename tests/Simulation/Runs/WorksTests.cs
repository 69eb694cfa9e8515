using System.Text;
using PetNMA.Shared;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Forecasts;
using PetNMA.Simulation.Formats;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;
using static System.FormattableString;
using static PetNMA.Shared.Runs.Intervention;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs;

/// <summary>Runs of shops with workers, tools, loads, quantities and assemblies.</summary>
public class WorksTests
{
    [Fact]
    public void A_worker_who_leaves_early_hands_the_work_over()
    {
        var rig = Rig.Of(Staffed(Document("M1:10"), "Ada", "Bo"), "M1@0");

        rig.Apply(4, new AddAbsence("Ada", Duration: 100));

        Assert.Equal([WorkerState.Absent, WorkerState.Working], rig.Snapshot.Workers!.Select(worker => worker.State));
        Assert.Empty(rig.Snapshot.Stuck!);
        Assert.Equal(("M1:0-10", "Ada 0-4, Bo 4-10"), (rig.WorkDone(), CrewOf(rig, 0)));
    }

    [Fact]
    public void Work_that_nobody_can_do_is_listed_as_stuck_while_the_rest_goes_on()
    {
        var shop = Document("M1:10", "M2:30") with { Workers = [new() { Id = "Ada", Machines = ["M1"] }] };
        var rig = Rig.Of(shop, "M1@0 / M2@0");

        rig.Apply(4, new AddAbsence("Ada"));
        rig.AdvanceTo(500);

        var seen = rig.Snapshot;
        Assert.Equal(("J1", 0, "Ada"), seen.Stuck!.Select(stuck => (stuck.Job, stuck.Index, stuck.Workers.Single())).Single());
        Assert.Equal((MachineState.Idle, true, 4, JobState.Done),
            (seen.Machines[0].State, seen.Machines[0].AwaitsWorker, seen.Machines[0].BusyTime, seen.Jobs[1].State));
        Assert.True(seen.Workers![0] is { Estimated: true, Until: > 500 });
        Assert.Equal("Release 0-0, Work 0-4, NoWorker 4-500, Work 500-506", Back(rig, 500));
        Assert.Empty(rig.Snapshot.Stuck!);

        static string Back(Rig rig, double at)
        {
            rig.Apply(at, new EndAbsence("Ada"));
            return Chain(rig, "J1");
        }
    }

    [Fact]
    public void Virtual_time_stands_still_in_the_end_for_work_that_only_an_absent_worker_can_do()
    {
        var rig = new Rig(Rig.Setup(ShopValidator.Validate(Staffed(Document("M1:10"), "Ada"))) with { Clock = new(ClockMode.Virtual) }, "M1@0");

        rig.Apply(4, new AddAbsence("Ada"));
        rig.AdvanceTo(1e8);

        Assert.True(rig.Run is { WaitsForReport: true, Now.Units: < 1e4 });
        rig.Apply(rig.Run.Now.Units, new EndAbsence("Ada"));
        rig.AdvanceTo(1e8);
        Assert.True(rig.Run.IsFinished);
    }

    [Theory]
    [InlineData("Adda", null, "worker: unknown worker \"Adda\"; did you mean \"Ada\"?")]
    [InlineData("Ada", 0.0, "duration: must be more than 0")]
    public void A_bad_absence_is_refused_with_its_cause(string worker, double? duration, string cause)
    {
        var rig = Rig.Of(Staffed(Document("M1:10"), "Ada"), "M1@0");

        Assert.Equal(cause, Assert.Throws<RefusalException>(() => rig.Apply(1, new AddAbsence(worker, Duration: duration))).Message);
    }

    [Theory]
    [InlineData("restart", "M1:0-10 / M1:0-10", "M1:9-19 / M1:9-19", 2)]
    [InlineData("resume", "M1:0-10 / M1:0-10", "M1:0-4+9-15 / M1:0-4+9-15", 0)]
    public void A_fault_on_an_oven_hits_its_whole_load(string interrupted, string before, string after, int lost)
    {
        var shop = Document("M1:10", "M1:10") with { Machines = [new() { Id = "M1", Batch = 2 }], Interrupted = interrupted };
        var rig = Rig.Of(shop, "M1@0 / M1@0");
        Assert.Equal((before, 2), (rig.Work, rig.Snapshot.Machines[0].Load!.Count));

        rig.Break("M1", 4, 5);

        Assert.Equal((after, lost), (rig.WorkDone(), rig.Snapshot.Interrupted.Count));
    }

    [Theory]
    [InlineData("restart", "M1@1000", "M1:1015-1025")]
    [InlineData("resume", "M2@0", "M2:320-330")]
    public void With_quantities_a_fault_loses_the_piece_in_hand_and_the_rest_may_move_for_a_new_setup(string interrupted, string answer, string rest)
    {
        var step = new OperationDocument { Station = "Mill", PerPiece = 10, Setup = 5 };
        var shop = new ShopDocument
        {
            Machines = [new() { Id = "M1", Station = "Mill" }, new() { Id = "M2", Station = "Mill" }],
            Jobs = [new() { Id = "J1", Quantity = 30, Operations = [step] }],
            Interrupted = interrupted,
        };
        var rig = Rig.Of(shop, "M1@5");

        rig.Break("M1", 299, 716);
        rig.Answer(315, answer);

        Assert.Equal(rest, rig.Work);
        Assert.Equal((295, 299), rig.Snapshot.Interrupted.Select(lost => (lost.Start, lost.End)).Single());
        Assert.Equal((29, 5, 295),
            rig.Run.Activities.Where(kept => kept.Kind == ActivityKind.Pieces).Select(kept => (kept.Pieces, kept.Start, kept.End)).Single());
    }

    [Fact]
    public void Cancelling_a_component_says_what_waited_for_it()
    {
        var rig = Rig.Of(Changed(Document("M1:5 M1:5", "M2:3"), 1, 0, step => step with { Needs = ["J1"] }), "M1@0 M1@5 / M2@10");
        Assert.Equal(new Component(0, "J1"), rig.Snapshot.Jobs[1].Needs!.Single());
        Assert.Equal("Release 0-0, Component 0-5, Component 5-10, Work 10-13", Chain(rig, "J2"));

        rig.Apply(2, new CancelOrder("J1"));

        Assert.Equal(new OperationKey("J2", 0), rig.Run.Reschedules[^1].Dependants!.Single());
        Assert.Equal("M1:0-5 / M2:2-5", rig.WorkDone());
    }

    [Fact]
    public void Cancelling_a_job_with_branches_keeps_only_what_has_begun_under_its_index()
    {
        var rig = Rig.Of(Changed(Document("M1:5 M2:5", "M1:9"), 0, 1, step => step with { After = [] }), "M1@9 M2@0 / M1@0");

        rig.Apply(2, new CancelOrder("J1"));

        Assert.Equal(("M2:0-5 / M1:0-9", 1), (rig.WorkDone(), rig.Snapshot.Plan.Operations[0].Index));
    }

    [Fact]
    public void A_new_order_may_bring_a_family_which_gets_the_setups_that_name_none()
    {
        var shop = Changed(Document("M1:5"), 0, 0, step => step with { Family = "red" }) with { Setups = [new() { From = "red", Duration = 3 }] };
        var rig = Rig.Of(shop, "M1@0");
        var order = Document("M1:2").Jobs[0] with { Id = "J2", Family = "blue" };

        Assert.Contains("did you mean \"red\"", Assert.Throws<RefusalException>(() => rig.Apply(1, new AddOrder(order with { Family = "Red" }))).Message,
            StringComparison.Ordinal);
        rig.Apply(1, new AddOrder(order));

        Assert.Equal(["red", "blue"], RunCopies.Restore(rig.Run.Setup, rig.Run.Save()).Shop.Rules.Families.ToArray());
        Assert.Equal("M1:0-5 / M1:8-10", rig.WorkDone());
    }

    [Fact]
    public void The_chain_names_a_fixture_and_the_next_load()
    {
        var shop = WithJig(Document("M1:5", "M2:3 M3:4", "M3:10")) with
        {
            Machines = [new() { Id = "M1" }, new() { Id = "M2" }, new() { Id = "M3", Batch = 1 }],
        };

        var rig = Rig.Of(shop, "M1@0 / M2@5 M3@10 / M3@0");

        Assert.Equal("Release 0-0, Tool 0-5, Work 5-8, NextLoad 8-10, Work 10-14", Chain(rig, "J2"));
        Assert.Equal("jig", ChainTracer.Trace(rig.Run, "J2").Links[1].Tool);
    }

    [Fact]
    public void A_shadow_run_refuses_a_start_whose_fixture_is_elsewhere_and_takes_the_end_of_work_that_was_running()
    {
        var shop = ShopValidator.Validate(Changed(WithJig(Document("M1:5", "M2:3")), 0, 0, step => step with { RunningOn = "M1" }));
        var rig = new Rig(new RunSetup(shop, new RunSettings { Shadow = true }, new FailureSettings()) { Clock = new(ClockMode.Real) }, "M1@0 / M2@5");
        var start = new MachineReport("M2", ReportedState.Started) { Job = "J2" };

        var refusal = Assert.Throws<RefusalException>(() => rig.Run.Report(At(4), start));
        rig.Run.Report(At(4), rig.Run.RefusedReports.Single().Remedy!);
        rig.Run.Report(At(4), start);

        Assert.StartsWith("\"jig\" is still at step 1 of job \"J1\".", refusal.Message, StringComparison.Ordinal);
        Assert.Equal("M1:0-4 / M2:4-7", rig.Work);
    }

    [Theory]
    [InlineData("worker")]
    [InlineData("tool")]
    [InlineData("load")]
    [InlineData("nobody")]
    public void The_net_refuses_a_plan_that_uses_too_much_at_once(string lacking)
    {
        var shop = ShopValidator.Validate(lacking switch
        {
            "tool" => WithJig(Document("M1:5", "M2:5")),
            "load" => Document("M1:5", "M1:5") with { Machines = [new() { Id = "M1", Batch = 1 }] },
            _ => Staffed(Document("M1:5", "M2:5"), "Ada"),
        });
        var plan = Plan(shop, lacking == "load" ? "M1@0 / M1@0" : "M1@0 / M2@0");
        plan = lacking == "worker" ? plan with { Crews = [[new Turn(0, At(0), At(5))], [new Turn(0, At(0), At(5))]] } : plan;
        var problem = Rig.Setup(shop).FirstSearch.Problem;

        Assert.Contains("is not enabled", Assert.Throws<InvalidOperationException>(() => Planner.FireThroughNet(problem, plan)).Message,
            StringComparison.Ordinal);
        Planner.FireThroughNet(problem, Timetable.RightShift(problem, plan));
    }

    [Fact]
    public void The_net_of_the_works_has_every_kind_of_node_and_PNML_has_the_same_arcs()
    {
        var shop = BuiltInShops.Load("works");
        var net = NetIds.Describe(new PetriNet(shop));
        using var file = new MemoryStream();

        PnmlWriter.Write(shop.Document!, file);

        Assert.Equal(Enum.GetValues<PlaceKind>(), net.Places.Select(place => place.Kind).Distinct().Order());
        Assert.Equal(Enum.GetValues<TransitionKind>(), net.Transitions.Select(transition => transition.Kind).Distinct().Order());
        Assert.Distinct(net.Places.Select(place => place.Id).Concat(net.Transitions.Select(transition => transition.Id)));
        Assert.Equal(
            net.Transitions.Sum(transition => transition.Inputs.Distinct().Count() + transition.Outputs.Distinct().Count()),
            Encoding.UTF8.GetString(file.ToArray()).Split("<arc ").Length - 1);
    }

    private static ShopDocument Staffed(ShopDocument shop, params string[] workers) =>
        shop with { Workers = [.. workers.Select(id => new WorkerDocument { Id = id, Machines = [.. shop.Machines.Select(machine => machine.Id)] })] };

    /// <summary>The first two jobs need it for their first step.</summary>
    private static ShopDocument WithJig(ShopDocument shop)
    {
        return Changed(Changed(shop, 0, 0, Equip), 1, 0, Equip) with { Tools = [new() { Id = "jig" }] };

        static OperationDocument Equip(OperationDocument step) => step with { Tools = new Dictionary<string, int> { ["jig"] = 1 } };
    }

    private static ShopDocument Changed(ShopDocument shop, int job, int index, Func<OperationDocument, OperationDocument> change) => shop with
    {
        Jobs = [.. shop.Jobs.Select((each, number) => each with { Operations =
            [.. each.Operations.Select((step, at) => (number, at) == (job, index) ? change(step) : step)] })],
    };

    private static string CrewOf(Rig rig, int operation) =>
        string.Join(", ", rig.Snapshot.Plan.Operations[operation].Crew!.Select(turn => Invariant($"{turn.Worker} {turn.Start}-{turn.End}")));

    private static string Chain(Rig rig, string job) =>
        string.Join(", ", ChainTracer.Trace(rig.Run, job).Links.Select(link => Invariant($"{link.Kind} {link.Start}-{link.End}")));
}
