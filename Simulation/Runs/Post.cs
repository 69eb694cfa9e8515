using System.Runtime.CompilerServices;
using System.Text.Json.Serialization;

namespace PetNMA.Simulation.Runs;

/// <summary>Where a machine's own token is.</summary>
internal enum Duty
{
    Free,
    Work,
    Setup,
    Repair,
}

/// <summary>What a machine's firings add up to. The times cover what came before <see cref="Since"/>.</summary>
internal record struct MachineTally(SimTime Since, SimTime BusyTime, SimTime DownTime, SimTime OffTime, int Failures, int Repairs);

/// <summary>
/// One machine, as its firings have left it. The marking knows when things really end; this holds what the planner
/// expects, which differs when work runs long or a repair's length is unknown.
/// </summary>
internal record struct Post()
{
    [JsonInclude]
    public MachineTally Tally;

    public Duty Duty { get; set; }

    public bool IsOff { get; set; }

    /// <summary>The operation that it works on, or will resume; otherwise <see cref="Floor.None"/>.</summary>
    public int Operation { get; set; } = Floor.None;

    /// <summary>The transition that started its operation.</summary>
    [JsonIgnore]
    public int Begun { get; set; }

    /// <summary>Of its work, its setup or its repair.</summary>
    public SimTime ExpectedEnd { get; set; }

    /// <summary>What is really left of an operation that waits to resume.</summary>
    public SimTime WorkLeft { get; set; }

    public SimTime ExpectedWorkLeft { get; set; }

    /// <summary>How many estimates of its present repair have passed.</summary>
    public int Overdue { get; set; }

    [JsonIgnore]
    public readonly bool IsSuspended => Operation != Floor.None && Duty != Duty.Work;

    /// <summary>Books the time since its last firing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void TakeUp(Duty next, SimTime now)
    {
        // A report's own time may lie before a firing that was only assumed.
        now = SimTime.Max(now, Tally.Since);
        if (Duty == Duty.Repair)
        {
            Tally.DownTime += now - Tally.Since;
        }
        else if (IsOff)
        {
            Tally.OffTime += now - Tally.Since;
        }
        else if (Duty != Duty.Free)
        {
            Tally.BusyTime += now - Tally.Since;
        }

        (Duty, Tally.Since) = (next, now);
    }
}
