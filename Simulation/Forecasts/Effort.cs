using PetNMA.Simulation.Runs;

namespace PetNMA.Simulation.Forecasts;

/// <summary>Plays futures and counts the work, in passes over one operation. Counted, not timed, so that a forecast is the same on any computer.</summary>
internal sealed class Effort
{
    private const long Slice = 40_000;
    private const long PerStep = 3;
    private const long PerPlan = 60;

    private long sliceEnd = Slice;

    public long Spent { get; private set; }

    /// <summary>Plays until the work is done or the limit is spent. Each item is a pause, about a millisecond after the last.</summary>
    public IEnumerable<long> Play(Run future, long limit)
    {
        var pass = PerPlan + future.Shop.Operations.Length + future.Shop.Machines.Length;
        Spent += pass;
        for (var plan = future.Plan; future.Floor.OperationsLeft > 0 && Spent < limit && future.Step(); plan = future.Plan)
        {
            Spent += PerStep + (ReferenceEquals(plan, future.Plan) ? 0 : pass);
            if (Spent >= sliceEnd)
            {
                sliceEnd = Spent + Slice;
                yield return Spent;
            }
        }
    }
}
