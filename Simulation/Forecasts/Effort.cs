using PetNMA.Simulation.Runs;

namespace PetNMA.Simulation.Forecasts;

/// <summary>Plays futures and counts the work, in passes over one operation. Counted, not timed, so that a forecast is the same on any computer.</summary>
internal sealed class Effort(Present present, PolicyPass? policy)
{
    private const long Slice = 40_000;
    private const long PerStep = 3;
    private const long PerPlan = 60;

    // With workers, tools or loads a plan is timed several times over, and each placement looks for a gap.
    private const long WeightOfResources = 20;

    private readonly DirectPass direct = new(present.Begin(present.AsPlanned()));
    private long spentByEngine;
    private long sliceEnd = Slice;

    public long Spent => spentByEngine + direct.Spent + (policy?.Spent ?? 0);

    /// <summary>By job, in the latest future. Null if the limit came first.</summary>
    public double[]? Ends { get; private set; }

    /// <summary>Those met in the latest future, if it did not end.</summary>
    public int Faults { get; private set; }

    /// <summary>Plays until the work is done or the limit is spent. Each item is a pause, about a millisecond after the last.</summary>
    /// <param name="byPolicy">Otherwise under right shift.</param>
    public IEnumerable<long> Play(Future future, long limit, bool byPolicy = false)
    {
        Ends = Spent >= limit ? null : (byPolicy ? policy?.EndsIn(future) : null) ?? direct.EndsIn(future);
        return (Ends is null ? PlayByEngine(present.Begin(future), limit) : [Spent]).Where(EndsSlice);
    }

    private bool EndsSlice(long spent)
    {
        var ends = spent >= sliceEnd;
        sliceEnd = ends ? spent + Slice : sliceEnd;
        return ends;
    }

    private IEnumerable<long> PlayByEngine(Run future, long limit)
    {
        var weight = future.Floor.Net.HasResources ? WeightOfResources : 1;
        var pass = weight * (PerPlan + future.Shop.Operations.Length + future.Shop.Machines.Length);
        spentByEngine += pass;
        for (var plan = future.Plan; future.Floor.OperationsLeft > 0 && Spent < limit && future.Step(); plan = future.Plan)
        {
            spentByEngine += (weight * PerStep) + (ReferenceEquals(plan, future.Plan) ? 0 : pass);
            yield return Spent;
        }

        (Ends, Faults) = (future.Floor.OperationsLeft == 0 ? present.EndsIn(future) : null, Math.Max(direct.Faults, future.FaultLog.Count));
    }
}
