using PetNMA.Simulation.Scheduling.Memetic;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>
/// The simulated annealing that follows each generation of a rescheduling (section 4.3.3). A move that is worse by d is
/// taken with probability exp(-d / T).
/// <para>
/// Ours: a move draws one gene anew. T starts at 1% of the chromosome's objective and, after each move, falls by the
/// cooling step's share of that start. So a step of 0.1 gives 10 moves, and 0.01 gives 100.
/// </para>
/// </summary>
internal static class GeneAnnealing
{
    private const double StartTemperatureShare = 0.01;

    /// <summary>Leaves in the chromosome the best that the walk met, so it never gets worse.</summary>
    public static void Improve(Chromosome chromosome, NetDecoder decoder, double cooling, SearchWatch watch, RandomStream random)
    {
        var walker = new Chromosome(chromosome.Genes.Length);
        walker.CopyFrom(chromosome);
        var startTemperature = StartTemperatureShare * chromosome.Cost;
        for (var move = 0; move * cooling < 1 && !watch.IsOver; move++)
        {
            ref var gene = ref walker.Genes[random.Next(walker.Genes.Length)];
            var before = gene;
            gene = Chromosome.RandomGene(ref random);
            var cost = decoder.Decode(walker.Genes);
            if (cost - walker.Cost > Metropolis.Tolerance(startTemperature * (1 - (move * cooling)), ref random))
            {
                gene = before;
                continue;
            }

            walker.Cost = cost;
            if (cost <= chromosome.Cost)
            {
                chromosome.CopyFrom(walker);
            }
        }
    }
}
