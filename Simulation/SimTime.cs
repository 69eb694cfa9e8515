using System.Globalization;

namespace PetNMA.Simulation;

/// <summary>An instant or a length of simulated time, in whole thousandths of the shop's unit.</summary>
internal readonly record struct SimTime(long Ticks) : IComparable<SimTime>
{
    public const long TicksPerUnit = 1000;

    /// <summary>The largest time a user may give. Sums of a million of them still fit in the ticks.</summary>
    public const double MaxUnits = 1e9;

    public static SimTime Zero => default;

    public static SimTime Tick => new(1);

    /// <summary>Later than any real instant, with room left so that adding to it cannot overflow.</summary>
    public static SimTime Never => new(long.MaxValue / 8);

    /// <summary>The end of a repair that only a report can end: a token is there, and its time never comes.</summary>
    public static SimTime Indefinite => Never - Tick;

    public double Units => (double)Ticks / TicksPerUnit;

    public static SimTime FromUnits(double units) => new((long)Math.Round(units * TicksPerUnit, MidpointRounding.AwayFromZero));

    public static SimTime Max(SimTime a, SimTime b) => new(Math.Max(a.Ticks, b.Ticks));

    public static SimTime Min(SimTime a, SimTime b) => new(Math.Min(a.Ticks, b.Ticks));

    public static SimTime operator +(SimTime a, SimTime b) => new(a.Ticks + b.Ticks);

    public static SimTime operator -(SimTime a, SimTime b) => new(a.Ticks - b.Ticks);

    public static bool operator <(SimTime a, SimTime b) => a.Ticks < b.Ticks;

    public static bool operator >(SimTime a, SimTime b) => a.Ticks > b.Ticks;

    public static bool operator <=(SimTime a, SimTime b) => a.Ticks <= b.Ticks;

    public static bool operator >=(SimTime a, SimTime b) => a.Ticks >= b.Ticks;

    public int CompareTo(SimTime other) => Ticks.CompareTo(other.Ticks);

    public override string ToString() => Units.ToString("0.###", CultureInfo.InvariantCulture);
}
