namespace PetNMA.Client.Display;

/// <summary>One of a shop's pages, which differ by one machine at most.</summary>
internal readonly record struct Paging(int Machines, int Pages, int Page)
{
    /// <summary>The place of the page's first machine, from 0.</summary>
    public int First => Page * Machines / Pages;

    public int Count => (this with { Page = Page + 1 }).First - First;

    /// <summary>The page follows from the time alone, so screens side by side turn together and a reload does not start over.</summary>
    public static Paging At(DateTimeOffset now, int machines, DisplayOptions options)
    {
        var mostOnAPage = (options.Machines, options.Gantt) switch
        {
            (false, false) => Math.Max(1, machines),
            (true, true) => 12,
            _ => options.Net ? 12 : 24,
        };
        return Turned(Turn(options, now), machines, mostOnAPage);
    }

    /// <summary>After so many turns from the first page, forwards or back. The first page follows the last.</summary>
    public static Paging Turned(long turns, int machines, int mostOnAPage)
    {
        var pages = Math.Max(1, (machines + mostOnAPage - 1) / mostOnAPage);
        return new(machines, pages, (int)(((turns % pages) + pages) % pages));
    }

    /// <summary>Counts the turns of the pages, alike on every screen.</summary>
    public static long Turn(DisplayOptions options, DateTimeOffset now) => now.ToUnixTimeSeconds() / options.PageSeconds;

    public IEnumerable<T> Of<T>(IReadOnlyList<T> all) => all.Skip(First).Take(Count);
}
