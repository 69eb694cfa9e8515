using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>The checker can fail: each rule finds the lie that was put into a true history.</summary>
public class CheckerTests
{
    private static readonly ShopDocument Shop = Sketch.Document("M1:4 M2:3", "M1:2|M2:9");
    private static readonly History Truth = Record();

    private static readonly Dictionary<string, (string Rule, Func<History> Doctor)> Lies = new()
    {
        ["follows event"] = (nameof(JournalRule), () => WithEvent(EventKind.Repaired, happening => happening with { Time = 0.5 })),
        ["does not lie between"] = (nameof(JournalRule), () => WithSnapshot(1, snapshot => snapshot with { Time = 99 })),
        ["never struck"] = (nameof(JournalRule), () => With(orders: [new Order(2, new FaultRequest("M2"))])),
        ["which is not enabled"] = (nameof(TokenRule), () => WithEvent(EventKind.Repaired, _ => null)),
        ["does not describe"] = (nameof(TokenRule), () => WithEvent(EventKind.Started, happening => happening with { Job = "J2" })),
        ["without a firing"] = (nameof(TokenRule), () => WithEvent(EventKind.Failed, happening => happening with { Transition = null })),
        ["lost or doubled"] = (nameof(TokenRule), WithEndsThatKeepTheMachine),
        ["does not show the marking"] = (nameof(TokenRule), () => WithSnapshot(1, snapshot => snapshot with { Marking = Truth.Snapshots[0].Marking })),
        ["to 9 overlaps"] = (nameof(OverlapRule), () => With(events: [.. Truth.Events.Select(happening => happening is { Kind: EventKind.Started, Job: "J2" } ? happening with { Time = 6 } : happening)])),
        ["runs during"] = (nameof(DowntimeRule), () => WithEvent(EventKind.Repaired, happening => happening with { Time = 4 })),
        ["nobody repaired it"] = (nameof(DowntimeRule), () => WithEvent(EventKind.Failed, happening => happening with { Repair = 5 })),
        ["outlasts its repair"] = (nameof(DowntimeRule), () => With(orders: [new Order(2, new RepairRequest("M1"))])),
        ["before the release"] = (nameof(RouteRule), WithLateRelease),
        ["takes 5"] = (nameof(RouteRule), () => With(shop: Sketch.Document("M1:5 M2:3", "M1:2"))),
        ["cannot do it"] = (nameof(RouteRule), () => With(shop: Sketch.Document("M1:4 M2:3", "M2:2"))),
        ["but the events give"] = (nameof(StatusRule), () => WithSnapshot(2, snapshot => snapshot with { Machines = [snapshot.Machines[0] with { BusyTime = 4 }, snapshot.Machines[1]] })),
        ["job in the wrong state"] = (nameof(StatusRule), () => WithSnapshot(1, snapshot => snapshot with { Jobs = Truth.Snapshots[0].Jobs })),
        ["the latest faults"] = (nameof(FaultListRule), () => WithSnapshot(1, snapshot => snapshot with { Faults = [] })),
        ["its faults destroyed"] = (nameof(FaultListRule), () => WithSnapshot(1, snapshot => snapshot with { Interrupted = [] })),
        ["is planned during"] = (nameof(ValidPlanRule), () => WithStep(1, 0, step => step with { Start = 2, End = 6 })),
        ["in the past"] = (nameof(ValidPlanRule), () => WithStep(1, 2, step => step with { Machine = "M2", Start = 0, End = 9 })),
        ["} overlaps"] = (nameof(ValidPlanRule), () => WithStep(1, 2, step => step with { Start = 6, End = 8 })),
        ["before its job is ready"] = (nameof(ValidPlanRule), () => WithStep(1, 1, step => step with { Start = 6, End = 9 })),
        ["wrong machine or length"] = (nameof(ValidPlanRule), () => WithStep(1, 2, step => step with { End = 9.001 })),
        ["every operation once"] = (nameof(ValidPlanRule), () => WithStep(1, 1, step => step with { Index = 0 })),
        ["the totals"] = (nameof(ValidPlanRule), () => WithSnapshot(1, snapshot => snapshot with { Plan = snapshot.Plan with { Objective = 7 } })),
        ["strays from"] = (nameof(FollowedPlanRule), () => WithEvent(EventKind.Shifted, happening => happening with { Operations = [] })),
        ["which is worse"] = (nameof(FollowedPlanRule), () => WithEvent(EventKind.Shifted, happening => happening with { Kind = EventKind.Planned })),
        ["plan of the journal"] = (nameof(FollowedPlanRule), () => WithStep(1, 2, step => step with { Start = 8, End = 10 })),
        ["not what happened"] = (nameof(PastRule), () => WithStep(2, 0, step => step with { Start = 0, End = 4 })),
        ["after it began"] = (nameof(PastRule), () => WithEvent(EventKind.Finished, happening => happening with { Operations = Truth.Events[0].Operations })),
        ["0 of 3 operations"] = (nameof(FinishRule), () => Truth.Until(Truth.Snapshots[1])),
        ["end with the finish"] = (nameof(FinishRule), () => With(events: [.. Truth.Events, Truth.Events[1]])),
        ["with its last operation"] = (nameof(FinishRule), () => WithSnapshot(2, snapshot => snapshot with { Time = 11 })),
        ["waits for nothing"] = (nameof(PromptnessRule), () => WithStep(1, 2, step => step with { Start = 8, End = 10 })),
        ["still open"] = (nameof(FinishRule), () => WithSnapshot(2, snapshot => snapshot with { Reschedules = Truth.Snapshots[1].Reschedules })),
    };

    public static TheoryData<string> Complaints => [.. Lies.Keys];

    [Fact]
    public void The_true_history_passes() => Assert.Empty(Checker.Violations(Truth));

    [Theory]
    [MemberData(nameof(Complaints))]
    public void A_doctored_history_is_caught(string complaint)
    {
        var (rule, doctor) = Lies[complaint];

        Assert.Contains(Checker.Rules[rule](doctor()), violation => violation.Contains(complaint, StringComparison.Ordinal));
    }

    [Fact]
    public void Every_rule_is_shown_a_lie() =>
        Assert.Equal(Checker.Rules.Keys.Order(), Lies.Values.Select(lie => lie.Rule).Union(ConstraintCheckerTests.RulesLiedTo).Order());

    // M1 is down from 1 to 3. Then J1 has M1 until 7 and M2 until 10, and J2 has M1 from 7 to 9.
    // The snapshots are from the start, the fault and the finish.
    private static History Record()
    {
        var rig = new Rig(ShopValidator.Validate(Shop), "M1@0 M2@4 / M1@4");
        var atStart = rig.Snapshot;
        rig.Break("M1", at: 1, repair: 2);
        var atFault = rig.Snapshot;
        rig.Finish();
        return new History(Shop, [(0, NetIds.Describe(rig.Run.Setup.Net))], [new Order(1, new FaultRequest("M1", 2))], rig.Events, [atStart, atFault, rig.Snapshot]);
    }

    private static History With(ShopDocument? shop = null, Order[]? orders = null, RunEvent[]? events = null, RunSnapshot[]? snapshots = null) =>
        new(shop ?? Shop, Truth.Nets, orders ?? Truth.Orders, events ?? Truth.Events, snapshots ?? Truth.Snapshots);

    private static History WithEvent(EventKind kind, Func<RunEvent, RunEvent?> change) =>
        With(events: [.. Truth.Events.Select(happening => happening.Kind == kind ? change(happening) : happening).OfType<RunEvent>()]);

    private static History WithSnapshot(int position, Func<RunSnapshot, RunSnapshot> change) => With(snapshots: Replace(Truth.Snapshots, position, change));

    private static History WithStep(int snapshot, int operation, Func<PlannedOperation, PlannedOperation> change) =>
        WithSnapshot(snapshot, old => old with { Plan = old.Plan with { Operations = Replace(old.Plan.Operations, operation, change) } });

    private static History WithLateRelease() => With(shop: Shop with { Jobs = Replace(Shop.Jobs, 1, job => job with { Release = 8 }) });

    private static History WithEndsThatKeepTheMachine()
    {
        var net = Truth.Nets[0].Net;
        var leaky = net with { Transitions = [.. net.Transitions.Select(node => node with { Outputs = [.. node.Outputs.Except(["free_M2"])] })] };
        return new History(Shop, [(0, leaky)], Truth.Orders, Truth.Events, Truth.Snapshots);
    }

    private static T[] Replace<T>(IReadOnlyList<T> items, int position, Func<T, T> change) => [.. items.Select((item, at) => at == position ? change(item) : item)];
}
