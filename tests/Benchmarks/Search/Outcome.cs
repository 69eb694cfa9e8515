using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Search;

/// <summary>What a plan costs, and how far it is from the plan before the fault.</summary>
internal sealed record Outcome(double Objective, int Moved, double StartShift)
{
    public static Outcome Of(Problem problem, Schedule plan)
    {
        var change = problem.Previous is null ? default : plan.ChangeFrom(problem.Previous);
        return new Outcome(problem.Totals(plan).Objective, change.Moved, change.StartShift.Units);
    }
}
