using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Searches;

namespace PetNMA.Server.Tests.Searches;

public sealed class SearchQueueTests : IDisposable
{
    private readonly FakeTimeProvider wall = new();
    private readonly SearchQueue queue;

    public SearchQueueTests() => queue = new SearchQueue(wall, cores: 2);

    [Fact]
    public async Task A_search_alone_has_all_cores_and_all_its_time()
    {
        var (first, second) = (await Timed(), await Timed());
        wall.Advance(Ms(1000));

        Assert.Equal((2, 1), (first.Threads, second.Threads));
        Assert.All([first, second], turn => Assert.Equal((Ms(240), false), (turn.TimeLimit, turn.Over.IsCancellationRequested)));
    }

    [Fact]
    public async Task Six_timed_searches_on_two_cores_get_a_third_of_the_time_each()
    {
        var turns = Enumerable.Range(0, 6).Select(_ => Timed()).ToArray();
        SearchQueue.Turn[] firstTwo = [await turns[0], await turns[1]];

        wall.Advance(Ms(79));
        Assert.DoesNotContain(firstTwo, turn => turn.Over.IsCancellationRequested);
        wall.Advance(Ms(1));
        Assert.All(firstTwo, turn => Assert.True(turn.Over.IsCancellationRequested));
        Array.ForEach(firstTwo, turn => turn.Dispose());
        SearchQueue.Turn[] nextTwo = [await turns[2], await turns[3]];
        wall.Advance(Ms(80));
        Array.ForEach(nextTwo, turn => turn.Dispose());

        Assert.All((await Task.WhenAll(turns))[2..], turn => Assert.Equal(Ms(80), turn.TimeLimit));
    }

    [Fact]
    public async Task Only_as_many_are_cut_as_wait_and_the_oldest_first()
    {
        var (oldest, newer) = (await Timed(), await Timed());

        _ = Timed();
        wall.Advance(Ms(120));

        Assert.Equal((true, false), (oldest.Over.IsCancellationRequested, newer.Over.IsCancellationRequested));
    }

    [Fact]
    public async Task Searches_that_hang_keep_no_timed_one_past_its_deadline()
    {
        await Task.WhenAll(Timed(), Timed());

        var late = Timed();
        wall.Advance(Ms(240));

        Assert.Equal(SearchQueue.ShortestSearch, (await late).TimeLimit);
    }

    [Fact]
    public async Task Counted_searches_take_turns_uncut_and_hold_up_no_timed_one()
    {
        var (first, second) = (await Counted(), await Counted());
        var (third, fourth) = (Counted(), Counted());

        using (var timed = await Timed())
        {
            Assert.Equal(Ms(240), timed.TimeLimit);
        }

        wall.Advance(TimeSpan.FromHours(1));
        first.Dispose();

        Assert.Null((await third).TimeLimit);
        Assert.False(fourth.IsCompleted || second.Over.IsCancellationRequested);
    }

    [Fact]
    public async Task Timed_searches_on_every_core_leave_room_for_one_counted()
    {
        await Task.WhenAll(Timed(), Timed());

        Assert.Equal(1, (await Counted()).Threads);
    }

    [Fact]
    public async Task A_search_that_is_overtaken_waits_no_longer()
    {
        using var overtaken = new CancellationTokenSource();
        await Task.WhenAll(Counted(), Counted());
        var third = queue.EnterAsync(null, overtaken.Token);
        Assert.False(third.IsCompleted);

        await overtaken.CancelAsync();

        Assert.Equal(1, (await third.WaitAsync(Eventually.Deadline)).Threads);
    }

    public void Dispose() => queue.Dispose();

    private static TimeSpan Ms(int count) => TimeSpan.FromMilliseconds(count);

    private Task<SearchQueue.Turn> Timed() => queue.EnterAsync(Ms(240), default).WaitAsync(Eventually.Deadline);

    private Task<SearchQueue.Turn> Counted() => queue.EnterAsync(null, default).WaitAsync(Eventually.Deadline);
}
