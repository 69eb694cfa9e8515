namespace PetNMA.Simulation.Scheduling.Memetic.Fast;

/// <summary>A hot loop that takes one of these as its type argument is compiled twice, so a plain shop pays nothing for constraints.</summary>
internal interface IArcs
{
    static abstract bool HaveLags { get; }
}

internal readonly struct PlainArcs : IArcs
{
    public static bool HaveLags => false;
}

internal readonly struct LaggedArcs : IArcs
{
    public static bool HaveLags => true;
}
