using PetNMA.Simulation.Scheduling.Memetic.Fast;
using PetNMA.Simulation.Scheduling.Memetic.General;
using PetNMA.Simulation.Scheduling.Memetic.Stability;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>The parts of the search, so that a benchmark can switch one off and show its worth.</summary>
[Flags]
internal enum SearchParts
{
    None = 0,

    /// <summary>Without it every quota goes on from the best plan so far.</summary>
    Population = 1,

    /// <summary>Without it a child is a copy of one parent.</summary>
    Recombination = 2,

    /// <summary>Without it the cheapest plans survive, however alike they are.</summary>
    Spacing = 4,

    /// <summary>Without it its children are annealed.</summary>
    TabuSearch = 8,

    /// <summary>Without it its children go to the tabu search, or stay as they are born where that cannot work.</summary>
    Annealing = 16,

    /// <summary>Without it the current plan is not in the first population. It still wins if nothing better is found.</summary>
    WarmStart = 32,

    /// <summary>Without it the loop has the whole budget, and its best plan is returned as it is.</summary>
    StabilityPass = 64,

    /// <summary>Without it the first population is built by one fixed rule.</summary>
    RuleTuning = 128,

    /// <summary>Without it tardiness goes to the general search.</summary>
    PooledList = 256,

    All = Population | Recombination | Spacing | TabuSearch | Annealing | WarmStart | StabilityPass | RuleTuning | PooledList,
}
