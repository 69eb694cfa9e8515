namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>Two whole-number genes for each open operation, and the objective that they decode to.</summary>
internal sealed class Chromosome(int length)
{
    public int[] Genes { get; } = new int[length];

    public double Cost { get; set; } = double.PositiveInfinity;

    /// <summary>Its number among all the chromosomes of a search.</summary>
    public long Birth { get; set; }

    /// <summary>Best first. Ours: of equals the younger comes first, so that a population can drift along a plateau.</summary>
    public static int ByFitness(Chromosome a, Chromosome b) => a.Cost != b.Cost ? a.Cost.CompareTo(b.Cost) : b.Birth.CompareTo(a.Birth);

    /// <summary>Ours: genes range far beyond any count of transitions, so each enabled one is as likely as another.</summary>
    public static int RandomGene(ref RandomStream random) => random.Next(int.MaxValue);

    public void CopyFrom(Chromosome other)
    {
        other.Genes.CopyTo(Genes, 0);
        Cost = other.Cost;
    }
}
