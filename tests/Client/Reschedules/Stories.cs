using PetNMA.Shared.Plans;

namespace PetNMA.Client.Tests.Reschedules;

/// <summary>A plan that ended at 437 would end at 468 by waiting. The search last gains after 80 of its 250 ms, and ends it at 441.</summary>
internal static class Stories
{
    public static Reschedule Searching { get; } = new()
    {
        Id = 1,
        At = 142,
        Cause = RescheduleCause.Fault,
        Machine = "Mill",
        Repair = 31,
        Outcome = RescheduleOutcome.Searching,
        Before = EndingAt(437),
        Waiting = EndingAt(468),
    };

    public static Reschedule Adopted { get; } = Searching with
    {
        Outcome = RescheduleOutcome.Adopted,
        After = EndingAt(441),
        ElapsedMs = 250,
        Moved = 3,
        Moves = [new("A", 1, "Mill", "Lathe", 150, 145.5), new("B", 0, "Mill", "Lathe", 170, 165)],
        Progress = [new(0, 468), new(12.5, 450), new(80, 441)],
    };

    public static PlanTotals EndingAt(double makespan) => new(makespan, 0, makespan);
}
