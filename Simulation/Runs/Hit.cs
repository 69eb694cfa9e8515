using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>What a fault does to one running operation.</summary>
/// <param name="LostFrom">Where the lost work begins. Null if nothing is lost, and the operation resumes after the repair.</param>
/// <param name="Pieces">Those that were finished before that.</param>
internal readonly record struct Hit(int Operation, SimTime Start, SimTime? LostFrom, int Pieces)
{
    /// <summary>Asked before the fault has moved any token.</summary>
    public static Hit Of(Floor floor, Schedule plan, int operation, int machine, SimTime at)
    {
        var (shop, start) = (floor.Shop, plan.Slots[operation].Start);
        if (shop.Jobs[shop.JobOf(operation)] is var job && !shop.CountsPieces(job, shop.Operations[operation], machine))
        {
            return new Hit(operation, start, shop.Rules.Resumes ? null : start, 0);
        }

        // The fixed part comes first, and all pieces are as slow as the operation has been.
        var (step, hours) = (shop.Operations[operation], floor.HoursOf(machine));
        var (worked, left) = (hours.WorkBetween(start, SimTime.Max(start, at)), floor.WorkLeft(operation, machine, at).Real);
        var (planned, perPiece, open) = (step.DurationOn(machine), step.ModeOn(machine).PerPiece.Ticks, job.Quantity - step.PiecesDone);
        if (worked == SimTime.Zero || open == 0)
        {
            return new Hit(operation, start, start, 0);
        }

        var fixedPart = planned.Ticks - (perPiece * open);
        var pieces = (int)Math.Clamp((Crews.Scaled(worked, planned, worked + left).Ticks - fixedPart) / perPiece, 0, open - 1);
        var kept = pieces == 0 ? SimTime.Zero : Crews.Scaled(new SimTime(fixedPart + (perPiece * pieces)), worked + left, planned);
        return new Hit(operation, start, hours.EndOf(start, SimTime.Min(kept, worked)), pieces);
    }
}
