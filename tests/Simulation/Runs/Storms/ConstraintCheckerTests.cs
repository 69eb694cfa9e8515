using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Tests.Runs.Storms.Rules;

namespace PetNMA.Simulation.Tests.Runs.Storms;

/// <summary>The rules for constraints and disturbances can fail too: each finds a lie that was put into true storms.</summary>
public class ConstraintCheckerTests
{
    private static readonly Dictionary<string, (string Rule, Func<History, History> Doctor)> Lies = new()
    {
        ["does not show the marking"] = (nameof(TokenRule), truth => Events(truth, EventKind.JobLeft, left => left with { Kind = EventKind.Kept })),
        ["is done during"] = (nameof(DowntimeRule), truth => Events(truth, EventKind.SetupStarted, setup => setup with { Time = 0 })),
        ["takes"] = (nameof(RouteRule), truth => Orders<Intervention.ReportProgress>(truth, report => report with { Remaining = report.Remaining + 1 })),
        ["is planned in a break"] = (nameof(ValidPlanRule), truth => With(truth, truth.Shop with { Stops = [new StopDocument(3, 9)] })),
        ["with the wrong setup"] = (nameof(ValidPlanRule), truth => Steps(truth, step => step with { SetupStart = null })),
        ["before its job is ready"] = (nameof(ValidPlanRule), WithLongerTrips),
        ["plan of the journal"] = (nameof(FollowedPlanRule), truth => Steps(truth, step => step with { Segments = null })),
        ["never left"] = (nameof(FinishRule), truth => Events(truth, EventKind.JobLeft, left => left with { Kind = EventKind.Kept })),
        [", in a break"] = (nameof(BreakRule), truth => With(truth, truth.Shop with { Stops = [new StopDocument(3, 9)] })),
        ["missed a change of shift"] = (nameof(BreakRule), truth => Events(truth, EventKind.StopAdded, stop => stop with { Until = stop.Until - 0.25 })),
        ["the wrong breaks"] = (nameof(BreakRule), truth => Snapshots(truth, snapshot => snapshot with { Calendars = [] })),
        ["without its setup"] = (nameof(SetupRule), truth => Events(truth, EventKind.SetupStarted, setup => setup with { Family = "red" })),
        ["and needs until"] = (nameof(SetupRule), truth => With(truth, truth.Shop with { Setups = [new SetupDocument { Duration = 7 }] })),
        ["latest setups and trips"] = (nameof(SetupRule), truth => Snapshots(truth, snapshot => snapshot with { Activities = [.. snapshot.Activities.Select(begun => begun with { Lost = null })] })),
        ["the job is elsewhere"] = (nameof(TripRule), truth => Events(truth, EventKind.Departed, trip => trip with { Kind = EventKind.Kept })),
        ["the wrong length"] = (nameof(TripRule), WithLongerTrips),
        ["where no work can"] = (nameof(PiecesRule), truth => Steps(truth, step => step with { Segments = null })),
        ["do not add up"] = (nameof(PiecesRule), truth => Steps(truth, step => step with { Segments = step.Segments?.Skip(1).ToList() })),
        ["differ from fault to fault"] = (nameof(EstimateRule), truth => Events(truth, EventKind.Failed, fault => fault with { Until = fault.Until + fault.Fault })),
        ["when the old one passes"] = (nameof(EstimateRule), truth => Events(truth, EventKind.Estimated, news => news with { Kind = EventKind.Kept })),
        ["knows more"] = (nameof(EstimateRule), truth => Snapshots(truth, snapshot => snapshot with { Faults = [.. snapshot.Faults.Select(fault => fault with { Repair = 1 })] })),
        ["out of the stretch"] = (nameof(PinRule), truth => Events(truth, EventKind.PinReleased, release => release with { Kind = EventKind.Kept })),
        ["for no reason"] = (nameof(PinRule), truth => Events(truth, EventKind.Unpinned, unpinned => unpinned with { Kind = EventKind.PinReleased })),
        ["the pins in force"] = (nameof(PinRule), truth => Snapshots(truth, snapshot => snapshot with { Pins = [] })),
        ["does not keep Pin"] = (nameof(PinRule), truth => Steps(truth, step => step with { Machine = "0_M" })),
        ["no notice"] = (nameof(PinRule), truth => Snapshots(truth, snapshot => snapshot with { Reschedules = [.. snapshot.Reschedules.Select(story => story with { Released = null })] })),
        ["keep to the backlog"] = (nameof(OrdersRule), truth => Snapshots(truth, snapshot => snapshot with { Settings = snapshot.Settings with { Arrivals = snapshot.Settings.Arrivals is null ? null : new(1, 9) } })),
        ["count the orders"] = (nameof(OrdersRule), truth => Snapshots(truth, snapshot => snapshot with { Orders = snapshot.Orders is null ? null : snapshot.Orders with { Late = 0 } })),
        ["was accepted"] = (nameof(RefusalRule), truth => Orders<Misuse>(truth, misuse => misuse with { WasRefused = false })),
        ["changed the run"] = (nameof(RefusalRule), truth => Orders<Misuse>(truth, misuse => misuse with { After = "{}" })),
    };

    public static TheoryData<string> Complaints => [.. Lies.Keys];

    internal static IEnumerable<string> RulesLiedTo => Lies.Values.Select(lie => lie.Rule);

    [Theory]
    [MemberData(nameof(Complaints))]
    public void A_doctored_storm_is_caught(string complaint)
    {
        var (rule, doctor) = (Checker.Rules[Lies[complaint].Rule], Lies[complaint].Doctor);

        // Not every storm has what a lie is about.
        var caught = Storm.Samples.FirstOrDefault(truth => rule(doctor(truth.Value)).Any(violation => violation.Contains(complaint, StringComparison.Ordinal)));

        Assert.NotNull(caught);
        Assert.Empty(rule(caught.Value));
    }

    private static History With(History truth, ShopDocument? shop = null, Order[]? orders = null, RunEvent[]? events = null, RunSnapshot[]? snapshots = null) =>
        new(shop ?? truth.Shop, truth.Nets, orders ?? truth.Orders, events ?? truth.Events, snapshots ?? truth.Snapshots);

    private static History WithLongerTrips(History truth) =>
        With(truth, truth.Shop with { Transport = truth.Shop.Transport?.Select(entry => entry with { Duration = entry.Duration + 1 }).ToList() });

    private static History Events(History truth, EventKind kind, Func<RunEvent, RunEvent> change) =>
        With(truth, events: [.. truth.Events.Select(happening => happening.Kind == kind ? change(happening) : happening)]);

    private static History Orders<T>(History truth, Func<T, object> change) =>
        With(truth, orders: [.. truth.Orders.Select(order => order.Request is T request ? order with { Request = change(request) } : order)]);

    private static History Snapshots(History truth, Func<RunSnapshot, RunSnapshot> change) => With(truth, snapshots: [.. truth.Snapshots.Select(change)]);

    private static History Steps(History truth, Func<PlannedOperation, PlannedOperation> change) =>
        Snapshots(truth, snapshot => snapshot with { Plan = snapshot.Plan with { Operations = [.. snapshot.Plan.Operations.Select(change)] } });
}
