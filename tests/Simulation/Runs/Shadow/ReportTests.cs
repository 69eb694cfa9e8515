using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Shops;
using static PetNMA.Shared.Runs.ReportedState;
using static PetNMA.Simulation.Tests.Sketch;

namespace PetNMA.Simulation.Tests.Runs.Shadow;

// The mean operation takes 8, so the grace is 2.
public class ReportTests
{
    private readonly Rig rig = new(
        new RunSetup(Shop("M1:8 M2:8|M3:8", "M1:8"), new RunSettings { Shadow = true }, new FailureSettings()) { Clock = new(ClockMode.Real) },
        "M1@0 M2@8 / M1@8");

    [Fact]
    public void No_timer_starts_or_ends_work_and_a_week_of_silence_costs_few_searches()
    {
        rig.AdvanceTo(1);
        Assert.Equal(MachineState.Idle, rig.Snapshot.Machines[0].State);
        Report(1, "M1", Started, "J1");
        rig.AdvanceTo(10.999);
        Assert.Empty(rig.Causes);

        rig.AdvanceTo(11);
        Assert.Equal("M1:1-16 M2:16-24 / M1:16-24", rig.Work);
        rig.AdvanceTo(7 * 24 * 60);

        Assert.Equal(MachineState.Busy, rig.Snapshot.Machines[0].State);
        Assert.All(rig.Causes, cause => Assert.Equal(RescheduleCause.RanLong, cause));
        Assert.InRange(rig.Causes.Count(), 5, 13);
    }

    [Fact]
    public void A_start_that_does_not_come_is_missed_ever_more_rarely_and_only_on_the_machine_that_could_begin()
    {
        rig.AdvanceTo(40);

        Assert.Equal([2, 6, 14, 30], rig.Run.Reschedules.Select(story => story.At));
        Assert.All(rig.Run.Reschedules, story => Assert.Equal((RescheduleCause.LateStart, "M1", "J1"), (story.Cause, story.Machine, story.Job)));
    }

    [Fact]
    public void Work_out_of_order_or_on_another_machine_is_a_disturbance_that_releases_its_pin()
    {
        rig.Apply(0, new Intervention.PinOperation("J1", 1, null));
        Report(0, "M1", Started, "J2");
        Assert.Equal("M1@8 M2@16 / M1@0", rig.Starts);
        Assert.NotNull(rig.Run.WantedSearch);

        Report(8, "M1", Ended, "J2");
        Report(8, "M1", Started, "J1");
        Report(16, "M1", Ended, "J1");
        Report(16, "M3", Started, "J1");

        Assert.Equal("M1@8 M3@16 / M1@0", rig.Starts);
        Assert.Equal([RescheduleCause.OutOfOrder, RescheduleCause.OutOfOrder], rig.Causes);
        Assert.Equal("M2", Assert.Single(rig.Run.Reschedules[^1].Released!).Machine);
    }

    [Fact]
    public void A_time_behind_the_clock_is_kept_as_far_as_the_marking_allows()
    {
        Report(1, "M1", Started, "J1", time: 0.5);
        Report(9, "M1", Ended, "J1", time: 8.25);
        Report(9, "M2", Started, "J1", time: 8);

        Assert.StartsWith("M1:0.5-8.25 M2:8.25-16.25", rig.Work, StringComparison.Ordinal);
        Assert.Equal((9, 8.25), rig.Events.Where(happening => happening.Kind == EventKind.Ended).Select(happening => (happening.Time, happening.At!.Value)).Single());
    }

    [Fact]
    public void Old_reports_that_come_again_change_nothing()
    {
        (ReportedState State, string? Job, double Time)[] past = [(Started, "J1", 0), (Down, null, 1), (Up, null, 2), (Started, "J1", 2), (Ended, "J1", 10), (Down, null, 10.5)];
        Array.ForEach(past, old => Report(old.Time, "M1", old.State, old.Job, old.Time));
        var sequence = rig.Run.Sequence;

        Array.ForEach(past, old => Report(10.5, "M1", old.State, old.Job, old.Time));

        Assert.Equal((sequence, 2), (rig.Run.Sequence, rig.Snapshot.Faults.Count));
    }

    [Theory]
    [InlineData("M1", Started, "J2", "\"M1\" is still at step 1 of job \"J1\". Report its end, then send this again.")]
    [InlineData("M2", Started, "J1", "Before it comes step 1 of job \"J1\", which has not ended on \"M1\". Report its end, then send this again.")]
    [InlineData("M3", Ended, "J1", "\"M1\" has started step 1 of job \"J1\". Check the job and the machine.")]
    [InlineData("M2", Started, "J2", "\"M2\" cannot do step 1 of job \"J2\"")]
    [InlineData("M1", Ended, "J2", "\"M1\" has not started step 1 of job \"J2\". Report its start, then send this again.")]
    [InlineData("M1", Started, "J7", "job: ")]
    [InlineData("M1", Started, "j2", "job: unknown job \"j2\"; did you mean \"J2\"? Add the order")]
    public void What_the_marking_cannot_allow_is_refused_and_listed_once(string machine, ReportedState state, string job, string words)
    {
        Report(0, "M1", Started, "J1");
        var marking = rig.Snapshot.Marking;

        Assert.Throws<RefusalException>(() => Report(1, machine, state, job));
        var refusal = Assert.Throws<RefusalException>(() => Report(1.5, machine, state, job));

        Assert.StartsWith(words, refusal.Message, StringComparison.Ordinal);
        Assert.Equal((1, job), rig.Snapshot.RefusedReports!.Select(refused => (refused.At, refused.Report.Job)).Single());
        Assert.Same(marking, rig.Snapshot.Marking);
    }

    [Fact]
    public void The_remedy_lets_a_refused_report_through_which_settles_it()
    {
        Assert.Throws<RefusalException>(() => Report(9, "M1", Ended, "J1", time: 9));
        var refused = rig.Run.RefusedReports.Single();

        rig.Run.Report(At(12), refused.Remedy!);
        rig.Run.Report(At(12), refused.Report);

        Assert.StartsWith("M1:1-9 ", rig.Work, StringComparison.Ordinal);
        Assert.Empty(rig.Run.RefusedReports);
    }

    [Fact]
    public void Only_the_latest_refusals_are_kept()
    {
        for (var number = 0; number < 60; number++)
        {
            Assert.Throws<RefusalException>(() => Report(0, "M1", Started, $"X{number}"));
        }

        Assert.Equal((RefusedReports.Kept, "X59"), (rig.Run.RefusedReports.Count, rig.Run.RefusedReports[^1].Report.Job));
    }

    [Fact]
    public void A_fork_simulates_ahead_and_leaves_the_run_waiting()
    {
        Report(0, "M1", Started, "J1");
        rig.AdvanceTo(9);

        var fork = rig.Run.Fork();
        fork.AdvanceTo(At(100));

        Assert.Equal((true, 17.001), (fork.IsFinished, fork.Totals.Makespan));
        Assert.Equal(MachineState.Busy, rig.Snapshot.Machines[0].State);
    }

    [Fact]
    public void A_story_holds_the_reported_time_beside_the_time_of_the_report()
    {
        Report(0, "M1", Started, "J1");
        rig.AdvanceTo(11);
        Assert.Equal((null, 15, true), Latest(story => (story.HappenedAt, story.ExpectedEnd, story.Estimated)));

        Report(12, "M1", Ended, "J1", time: 8);
        Assert.Equal((12, 8, null), Latest(story => (story.At, story.HappenedAt, story.ExpectedEnd)));

        Report(13, "M2", Down, null, time: 9);
        Assert.Equal((RescheduleCause.Fault, 13, 9), Latest(story => (story.Cause, story.At, story.HappenedAt)));

        T Latest<T>(Func<Reschedule, T> read) => read(rig.Run.Reschedules[^1]);
    }

    [Fact]
    public void A_progress_report_tells_when_the_work_will_end()
    {
        Report(0, "M1", Started, "J1");

        rig.Apply(1, new Intervention.ReportProgress("J1", 0, 4));

        Assert.Equal((RescheduleCause.EndedEarly, 1, 5), rig.Run.Reschedules.Select(story => (story.Cause, story.At, story.ExpectedEnd)).Single());
    }

    [Fact]
    public void Time_that_passes_during_a_search_is_not_held_against_it()
    {
        rig.AdvanceTo(2);

        rig.Answer(5, "M1@0 M2@8 / M1@8");

        var story = rig.Run.Reschedules.Single();
        Assert.Equal((18, 21, 21), (story.Waiting.Makespan, story.WaitingAtEnd!.Makespan, story.After!.Makespan));
    }

    [Theory]
    [InlineData("min", "2026-03-02T06:00", 1440, "2026-03-03 06:00")]
    [InlineData("h", "2026-03-02T06:00", 8.333, "2026-03-02 14:20")]
    [InlineData("s", "2026-03-02T06:00", 61, "2026-03-02 06:01:01")]
    [InlineData("min", "2026-10-25T01:00", 150, "2026-10-25 02:30+01:00")]
    public void In_a_shop_with_dates_a_refusal_gives_clock_times(string unit, string start, double until, string text)
    {
        var shop = ShopValidator.Validate(Document("M1:8") with { TimeUnit = unit, Start = start, TimeZone = "Europe/Berlin" });
        var dated = new Rig(new RunSetup(shop, new RunSettings { Shadow = true }, new FailureSettings()) { Clock = new(ClockMode.Real) }, "M1@0");
        dated.Apply(0, new Intervention.AddStop("M1", null, until));

        Assert.StartsWith($"\"M1\" is off until {text}.", Refusal(null));
        Assert.StartsWith($"Its time, {text}, is too far from the run's, {start.Replace('T', ' ')}", Refusal(until));
        Assert.Contains($"no stop from {text} ", Assert.Throws<RefusalException>(() => dated.Apply(0, new Intervention.ChangeStop("M1", until, null, 0))).Message);
        Assert.StartsWith("Its time, -100000000000, is", Refusal(-1e11));

        string Refusal(double? time) =>
            Assert.Throws<RefusalException>(() => dated.Run.Report(At(0), new MachineReport("M1", Started) { Job = "J1", Time = time })).Message;
    }

    private void Report(double at, string machine, ReportedState state, string? job, double? time = null) =>
        rig.Run.Report(At(at), new MachineReport(machine, state) { Job = job, Time = time });
}
