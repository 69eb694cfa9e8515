using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Owns its working arrays, so each thread needs one. The result depends on the arguments alone.</summary>
internal interface ILocalSearch
{
    /// <summary>The best plan met, which is never worse than the start.</summary>
    Individual Improve(Individual start, WorkQuota quota, RandomStream stream);
}
