using PetNMA.Server.Integrations.Webhooks;
using PetNMA.Server.Tests.Replay;
using PetNMA.Server.Tests.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Formats;

namespace PetNMA.Server.Tests.Integrations.Webhooks;

public sealed class LatenessTests
{
    [Fact]
    public async Task In_a_storm_the_late_jobs_are_those_that_viewers_see_and_a_sender_that_starts_again_anywhere_sends_the_same()
    {
        using var store = new ScratchStore();
        var turnings = 0;
        for (var seed = 0; seed < 12; seed++)
        {
            var storm = await StoredStorm.PlayAsync(seed, store);
            var run = new WebhookRun(storm.Id, 0);
            var settled = storm.Snapshots.Where(snapshot => snapshot.Reschedules is [] or [.., { Outcome: not (RescheduleOutcome.Searching or RescheduleOutcome.NothingLeft) }] || snapshot.State == RunState.Finished)
                .ToLookup(snapshot => snapshot.Sequence);
            var (news, steps) = (new WebhookFeed(store.Journal, run, cursor: 0, lateJobs: null), new List<(string[] Sent, string[] Late)>());
            foreach (var messages in news.Read())
            {
                steps.Add(([.. messages.Select(message => $"{message.Type} {message.Id}")], [.. news.Lateness.Late.Order()]));
                Assert.All(settled[news.Sequence], seen => Assert.Equal(seen.Jobs.Where(job => job.End > job.Due).Select(job => job.Id).Order(), steps[^1].Late));
            }

            for (var cursor = 1; cursor < steps.Count; cursor += 17)
            {
                var again = new WebhookFeed(store.Journal, run, cursor, steps[cursor - 1].Late);
                Assert.Equal(steps.Skip(cursor).SelectMany(step => step.Sent), again.Read().SelectMany(messages => messages).Select(message => $"{message.Type} {message.Id}"));
            }

            turnings += steps.SelectMany(step => step.Sent).Count(sent => sent.StartsWith(WebhookMessage.JobLate, StringComparison.Ordinal));
        }

        Assert.True(turnings > 10, $"Only {turnings} jobs turned late.");
    }

    [Fact]
    public void A_job_turns_late_by_whichever_branch_ends_last()
    {
        var json = """
            { "machines": [{"id": "Saw"}, {"id": "Mill"}], "jobs": [{"id": "A", "due": 10, "operations": [
                {"machines": {"Saw": 1}, "finished": true}, {"machines": {"Saw": 5}},
                {"machines": {"Mill": 12}, "after": [0]}, {"machines": {"Saw": 1}, "after": [1]}]}] }
            """u8;
        var lateness = new Lateness(ShopJson.Read(json.ToArray(), "shop"), saved: null);

        var late = lateness.Follow(
            new RunEvent { Kind = EventKind.Created, Operations = [new("A", 1, "Saw", 0, 5), new("A", 2, "Mill", 0, 12), new("A", 3, "Saw", 5, 6)] });

        Assert.Equal([new LateJob("A", 10, 12)], late);
    }

    [Theory]
    [InlineData(9, false)]
    [InlineData(10.5, true)]
    public void A_job_whose_end_is_reported_afterwards_is_judged_by_when_it_ended(double endedAt, bool isLate)
    {
        var shop = ShopJson.Read("""{"machines": [{"id": "Saw"}], "jobs": [{"id": "A", "due": 10, "operations": [{"machines": {"Saw": 9}}]}]}"""u8.ToArray(), "shop");
        var lateness = new Lateness(shop, saved: null);
        lateness.Follow(new RunEvent { Kind = EventKind.Created });

        var late = lateness.Follow(new RunEvent { Kind = EventKind.Ended, Job = "A", Index = 0, Time = 11, At = endedAt });

        Assert.Equal(isLate, late.Count > 0);
    }
}
