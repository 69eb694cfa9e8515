using System.Runtime.CompilerServices;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>An operation holds its tools from the start of its setup to its end, over pauses too. It takes any gap in which enough are free.</summary>
internal sealed class ToolRule(Shop shop)
{
    private readonly Bookings[] held = [.. shop.Tools.Select(_ => new Bookings())];

    /// <summary>Null if the tools are free for the whole slot. Otherwise the hold in its way that ends first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Booking? Obstacle(int operation, in Slot slot)
    {
        foreach (var (tool, count) in slot.End > slot.SetupStart ? shop.Operations[operation].Tools : [])
        {
            var later = held[tool].Items.AsSpan(held[tool].FirstEndingAfter(slot.SetupStart.Ticks)..held[tool].Count);
            foreach (ref readonly var hold in later)
            {
                if (hold.Start < slot.End.Ticks && Crowding(later, Math.Max(hold.Start, slot.SetupStart.Ticks), shop.Tools[tool].Count - count) is { } obstacle)
                {
                    return obstacle;
                }
            }
        }

        return null;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Place(int operation, in Slot slot)
    {
        foreach (var (tool, count) in slot.End > slot.SetupStart ? shop.Operations[operation].Tools : [])
        {
            held[tool].Add(new Booking(slot.SetupStart.Ticks, slot.End.Ticks, operation, count));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Remove(int operation, in Slot slot)
    {
        foreach (var (tool, _) in slot.End > slot.SetupStart ? shop.Operations[operation].Tools : [])
        {
            held[tool].Remove(operation, slot.End.Ticks);
        }
    }

    public void Hold(ToolHold hold) => held[hold.Tool].Add(new Booking(hold.Start.Ticks, hold.End.Ticks, Timeline.None, hold.Count));

    private static Booking? Crowding(ReadOnlySpan<Booking> holds, long instant, int spare)
    {
        Booking? first = null;
        foreach (ref readonly var hold in holds)
        {
            if (hold.Start <= instant && instant < hold.End)
            {
                first ??= hold;
                if ((spare -= hold.Count) < 0)
                {
                    return first;
                }
            }
        }

        return null;
    }
}
