using System.Runtime.CompilerServices;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Limits;

/// <summary>
/// What one run of a local search may spend: counted work, and time too if the search has a time limit. A unit of work
/// is about what timing half an operation takes, one or two nanoseconds.
/// </summary>
internal sealed class WorkQuota(Budget budget, int number, double work, TimeSpan? until)
{
    private const int WorkBetweenLooks = 20_000;
    private const int LooksBetweenNews = 64;

    private readonly TimeSpan began = budget.Elapsed;
    private readonly double target = budget.LowerBound;
    private int looks;
    private long spent;
    private long nextLook;

    public double Work => work;

    /// <summary>From 0 to 1.</summary>
    public double Fraction { get; private set; }

    /// <summary>The least cost that the local search has told of.</summary>
    public double Best { get; private set; } = double.PositiveInfinity;

    public long Steps { get; private set; }

    public bool IsCalledOff => budget.IsCalledOff(number);

    /// <summary>Pays for one step. False once the quota is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Spend(int units)
    {
        Steps++;
        return (spent += units) < nextLook || Look();
    }

    /// <summary>Pays for work between steps.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Charge(int units) => spent += units;

    /// <summary>Pays for work that is not a step, but may go on for long. False once the quota is over.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Afford(int units) => (spent += units) < nextLook || Look();

    /// <summary>Takes note of the best cost so far, and says whether nothing can be cheaper.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Reached(double cost) => !FlatProblem.Cheaper(target, Best = cost);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Look()
    {
        nextLook = spent + (long)Math.Min(WorkBetweenLooks, work / 32);
        Fraction = spent / work;
        if (until is { } end)
        {
            var now = budget.Elapsed;
            Fraction = now >= end ? 1 : Math.Max(Fraction, (now - began) / (end - began));
        }

        if (++looks % LooksBetweenNews == 0)
        {
            budget.Tell(Best, Fraction);
        }

        return Fraction < 1 && !IsCalledOff;
    }
}
