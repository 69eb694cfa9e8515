using Microsoft.AspNetCore.Components;
using PetNMA.Client.Events;
using PetNMA.Client.Shell;

namespace PetNMA.Client.Tests.Events;

public sealed class EventLogTests : DashboardTest
{
    [Fact]
    public void A_fault_and_its_answer_are_told_newest_first()
    {
        var log = Log((Samples.Run() with { Interrupted = [new(1, "A", 0, "Lathe", 0, 10.5)] }).WithEvents(
            new() { Kind = EventKind.Started, Machine = "Lathe", Job = "A", Index = 0 },
            new() { Kind = EventKind.Failed, Machine = "Lathe", Job = "A", Index = 0, Fault = 1, Repair = 31.5 },
            new() { Kind = EventKind.Shifted, Reschedule = 1, Totals = new(74, 34, 74) },
            new() { Kind = EventKind.Planned, Totals = new(39, 0, 39) },
            new() { Kind = EventKind.Failed, Machine = "Mill" }));

        Assert.Equal(
            [
                "Mill is down for an unknown time.",
                "A new plan is in force. It ends at 39 min.",
                "The plan was shifted. It ends at 74 min, with weighted tardiness 34.",
                "Lathe is down for 31.5 min. The work on A, step 1 is lost.",
                "Lathe started A, step 1.",
            ],
            log.FindAll(".event-words").Select(Text));
    }

    [Fact]
    public void Every_kind_that_is_told_has_a_sentence_of_its_own() => Assert.All(
        Enum.GetValues<EventKind>().Select(kind => new RunEvent { Kind = kind }).Where(EventWords.IsTold),
        entry => Assert.NotEqual($"{entry.Kind}.", EventWords.Tell(entry, Samples.Run(), Instants.Of(Samples.Run()))));

    [Fact]
    public void A_failure_that_is_still_to_come_leaves_the_log_empty() => Assert.Equal(
        "Nothing has happened yet",
        Text(Log(Samples.Run().WithEvents(new RunEvent { Kind = EventKind.Drawn, Machine = "Mill", At = 99 })).Find(".empty-state")));

    [Fact]
    public void Only_the_latest_hundred_are_in_the_page()
    {
        var log = Log(Samples.Run().WithEvents([.. Enumerable.Range(1, 150).Select(time => new RunEvent { Kind = EventKind.Repaired, Time = time })]));

        var times = log.FindAll(".event-time").Select(Text).ToList();
        Assert.Equal((100, "150", "51"), (times.Count, times[0], times[^1]));
    }

    [Fact]
    public async Task Kind_and_text_narrow_the_log_together_whatever_the_culture()
    {
        // In Turkish the small form of "I" is not "i".
        using var turkish = new CultureScope("tr-TR");
        var log = Log(Samples.Run().WithEvents(
            new() { Kind = EventKind.Repaired, Machine = "Mill" },
            new() { Kind = EventKind.Repaired, Machine = "Lathe" },
            new() { Kind = EventKind.Started, Machine = "Mill", Job = "A" }));

        await log.FindAll("button").Single(button => Text(button) == "Faults").ClickAsync();
        await log.Find("input").InputAsync(new ChangeEventArgs { Value = " MILL" });
        Assert.Equal(["Mill is back up."], log.FindAll(".event-words").Select(Text));

        await log.Find("input").InputAsync(new ChangeEventArgs { Value = "saw" });
        Assert.Equal("None of the latest events matches", Text(log.Find(".empty-state")));
    }

    [Fact]
    public void Work_that_resumes_is_not_called_lost() => Assert.Equal(
        "Lathe is down for an unknown time, estimated until 22:45. The work on A, step 1 resumes after the repair.",
        Text(Log(Samples.Run().Dated().WithFault("Lathe", null)
            .WithEvents(new RunEvent { Kind = EventKind.Failed, Machine = "Lathe", Job = "A", Index = 0, Fault = 1, Until = 45 })).Find(".event-words")));

    [Fact]
    public async Task Every_kind_that_is_told_is_under_one_topic()
    {
        RunEvent[] told = [.. Enum.GetValues<EventKind>().Select(kind => new RunEvent { Kind = kind }).Where(EventWords.IsTold)];
        var log = Log(Samples.Run().WithEvents(told));
        var listed = 0;
        for (var topic = 1; topic < log.FindAll("button").Count; topic++)
        {
            await log.FindAll("button")[topic].ClickAsync();
            listed += log.FindAll("li").Count;
        }

        Assert.Equal(told.Length, listed);
    }

    [Fact]
    public async Task An_operators_name_is_shown_as_text_and_can_be_sought()
    {
        var log = Log(Samples.Run().WithEvents(new() { Kind = EventKind.Failed, Machine = "Mill", By = "<b>Ada</b>" }, new() { Kind = EventKind.Repaired, Machine = "Mill" }));

        await log.Find("input").InputAsync(new ChangeEventArgs { Value = "ada" });

        Assert.Equal("by <b>Ada</b>", Text(Assert.Single(log.FindAll("li")).QuerySelector(".event-by")!));
    }

    private IRenderedComponent<EventLog> Log(RunSnapshot run) => Render<EventLog>(parameters => parameters.Add(log => log.Run, run));
}
