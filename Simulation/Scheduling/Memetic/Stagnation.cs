namespace PetNMA.Simulation.Scheduling.Memetic;

/// <summary>Tells when a population has had so many children in a row that beat none before them, and then counts afresh.</summary>
internal sealed class Stagnation(long patience)
{
    private double least = double.PositiveInfinity;
    private long inVain;

    public bool HasSetIn(List<Individual> children)
    {
        foreach (var child in children)
        {
            (least, inVain) = FlatProblem.Cheaper(child.Cost, least) ? (child.Cost, 0) : (least, inVain + 1);
        }

        if (inVain <= patience)
        {
            return false;
        }

        (least, inVain) = (double.PositiveInfinity, 0);
        return true;
    }
}
