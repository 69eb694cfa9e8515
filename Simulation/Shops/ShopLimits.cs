namespace PetNMA.Simulation.Shops;

/// <summary>The largest input that is taken, well above real use.</summary>
internal static class ShopLimits
{
    public const int FileBytes = 20 * 1024 * 1024;

    public const int Machines = 2_000;

    public const int Operations = 50_000;

    /// <summary>Pairs of an operation and a machine that can do it, or a worker named for it. A station multiplies them, and the net grows with them.</summary>
    public const int Alternatives = 500_000;

    /// <summary>In the list of setups, and in that of transport times.</summary>
    public const int PairEntries = 500_000;

    /// <summary>Of all setup tables together: each has a cell for every pair of families.</summary>
    public const int SetupCells = 4_000_000;

    /// <summary>In one list.</summary>
    public const int Shifts = 50;

    /// <summary>In one list.</summary>
    public const int Stops = 10_000;

    /// <summary>Of all calendars together. One that has anything of its own repeats the shop's entries.</summary>
    public const int CalendarEntries = 200_000;

    public const int Workers = 2_000;

    /// <summary>Pairs of a worker and a machine that they can run.</summary>
    public const int Skills = 200_000;

    /// <summary>Kinds of tool.</summary>
    public const int Tools = 2_000;

    /// <summary>Of one kind.</summary>
    public const int ToolCount = 10_000;

    public const int Holidays = 2_000;

    public const int Quantity = 100_000_000;

    /// <summary>The entries of all lists of "after", and for each entry of "needs" the operations of that job.</summary>
    public const int Links = 500_000;

    public const int IdLength = 200;

    public const double Weight = 1e6;
}
