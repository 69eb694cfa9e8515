using PetNMA.Client.Display;

namespace PetNMA.Client.Tests.Display;

public sealed class PagingTests
{
    [Theory]
    [InlineData(12, "", 1)]
    [InlineData(13, "", 2)]
    [InlineData(2000, "", 167)] // 166 pages of twelve hold only 1,992.
    [InlineData(60, "?panels=machines", 3)]
    [InlineData(60, "?panels=figures", 1)]
    public void One_round_shows_each_machine_once_on_even_pages(int machines, string query, int pages)
    {
        int[] all = [.. Enumerable.Range(0, machines)];

        var round = Enumerable.Range(0, pages)
            .Select(turn => Paging.At(DateTimeOffset.FromUnixTimeSeconds(turn * 10), machines, DisplayOptions.Parse(query)))
            .ToArray();

        Assert.Equal(pages, round[0].Pages);
        Assert.Equal(all, round.SelectMany(page => page.Of(all)));
        Assert.InRange(round.Max(page => page.Count) - round.Min(page => page.Count), 0, 1);
    }
}
