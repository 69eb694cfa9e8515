using PetNMA.Simulation.Scheduling.Memetic.Model;

namespace PetNMA.Simulation.Scheduling.Memetic.Evolution;

/// <summary>Tells when a population has had so many children in a row that beat none before them, and then counts afresh.</summary>
internal sealed class Stagnation(long limit)
{
    private double least = double.PositiveInfinity;
    private long inVain;

    public bool HasSetIn(List<Individual> children)
    {
        foreach (var child in children)
        {
            (least, inVain) = FlatProblem.Cheaper(child.Cost, least) ? (child.Cost, 0) : (least, inVain + 1);
        }

        if (inVain <= limit)
        {
            return false;
        }

        (least, inVain) = (double.PositiveInfinity, 0);
        return true;
    }
}
