using System.Text;
using PetNMA.Server.Integrations.Mqtt;
using PetNMA.Server.Integrations.Webhooks;
using PetNMA.Server.WhatIf;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats.Exports;

namespace PetNMA.Server.Tests.Integrations;

/// <summary>What other systems hear of quiet checks and of expected ends.</summary>
public sealed class UncertainRunOutputTests
{
    private static readonly PlanTotals Totals = new(20, 0, 20);

    [Theory]
    [InlineData(EventKind.Shifted)]
    [InlineData(EventKind.Planned)]
    public void A_quiet_check_sends_no_webhook(EventKind kind)
    {
        var change = new RunEvent { Kind = kind, Reschedule = 1, Operations = [new("A", 0, "M", 0, 10)] };

        Assert.Single(WebhookMessage.Of(new("run", 0), "min", change, default, []));
        Assert.Empty(WebhookMessage.Of(new("run", 0), "min", change with { Quiet = true }, default, []));
    }

    [Theory]
    [InlineData(RescheduleCause.MachineFree, "ACB", 0)]
    [InlineData(RescheduleCause.MachineFree, "BAC", 1)]
    [InlineData(RescheduleCause.NewOrder, "ACB", 1)]
    public void A_quiet_check_is_published_only_if_it_changes_what_a_machine_does_next(RescheduleCause cause, string order, int messages)
    {
        var news = new MachineNews();
        news.In(Queue("ABC"));

        var story = new Reschedule { Id = 1, At = 0, Cause = cause, Outcome = RescheduleOutcome.Adopted, Before = Totals, Waiting = Totals };

        Assert.Equal(messages, news.In(Queue(order) with { Reschedules = [story] }).Count);
    }

    [Fact]
    public void A_preview_and_an_export_go_by_the_expected_end_where_it_differs()
    {
        var planned = Queue("A");
        var run = planned with { Jobs = [planned.Jobs[0] with { ExpectedEnd = 17 }] };

        Assert.Equal([new DelayedJob("A", 15, 10, 17)], Effects.Between(planned, run).Late);
        Assert.Matches(@"state,job expected \(min\)\s+M,.*,planned,17\s*$", Encoding.UTF8.GetString(DispatchLists.Csv(Timesheet.OfPlan(run))));
        Assert.Matches(@"state\s+M,.*,planned\s*$", Encoding.UTF8.GetString(DispatchLists.Csv(Timesheet.OfPlan(planned))));
    }

    /// <summary>One machine with a job of 10 minutes for each letter.</summary>
    private static RunSnapshot Queue(string jobs) => new()
    {
        Id = "run",
        Name = "Shop",
        TimeUnit = "min",
        Sequence = 0,
        Time = 0,
        State = RunState.Running,
        Clock = new(),
        Settings = new(),
        Failures = new(),
        Machines = [new() { Id = "M", State = MachineState.Idle, Since = 0 }],
        Jobs = [.. jobs.Select((job, place) => new JobStatus { Id = $"{job}", State = JobState.Pending, Due = 15, End = 10 * (place + 1) })],
        Marking = new Dictionary<string, int>(),
        Plan = new()
        {
            Makespan = 10 * jobs.Length,
            TotalWeightedTardiness = 0,
            Objective = 0,
            Operations =
                [.. jobs.Select((job, place) => new PlannedOperation($"{job}", 0, "M", 10 * place, 10 * (place + 1)) { State = OperationState.Planned })],
        },
        FirstPlan = Totals,
        Faults = [],
        Interrupted = [],
        Reschedules = [],
        Events = [],
    };
}
