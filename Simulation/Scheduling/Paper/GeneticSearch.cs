using PetNMA.Simulation.Scheduling.Memetic.Limits;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Paper;

/// <summary>
/// The genetic algorithm of the paper's Figure 2, from a random population. The paper names its operators without
/// describing them, so each is a standard one, marked as ours. Every chromosome draws from a random stream of its own,
/// which makes the result the same on any number of threads.
/// </summary>
internal sealed class GeneticSearch : IDisposable
{
    // Less work than this is done sooner than another thread wakes.
    private const int GenesPerTask = 2000;

    private readonly Problem problem;
    private readonly PaperSettings settings;
    private readonly long seed;
    private readonly SearchWatch watch;
    private readonly SearchThreads team;
    private readonly NetDecoder?[] decoders;
    private readonly int length;
    private readonly Chromosome best;
    private readonly Chromosome?[] nursery;
    private Chromosome[] population = [];
    private long births;

    public GeneticSearch(Problem problem, PaperSettings settings, SearchOptions options, SearchWatch watch)
    {
        (this.problem, this.settings, seed, this.watch) = (problem, settings, options.Seed, watch);
        length = NetDecoder.GenesFor(problem);
        decoders = new NetDecoder?[Math.Max(1, options.Threads)];
        (team, best, nursery) = (new SearchThreads(decoders.Length), new Chromosome(length), new Chromosome?[settings.Population]);
    }

    /// <summary>Ours: every generation runs, and the answer is the best chromosome of any, which may since have died out.</summary>
    public Schedule Run()
    {
        Populate();
        Remember(generation: 0);
        for (var done = 0; done < settings.Generations && !watch.IsOver; done++)
        {
            Breed();
            if (settings.Cooling is { } cooling)
            {
                Anneal(cooling);
            }

            Remember(done + 1);
        }

        return Decoder(0).ToSchedule(best.Genes);
    }

    public void Dispose() => team.Dispose();

    private void Populate()
    {
        var founders = new Chromosome?[settings.Population];
        ForEach(founders.Length, length, (decoder, number) =>
        {
            // The first is made whatever the limits, so that there is always a plan.
            if (number == 0 || !watch.IsOver)
            {
                var random = RandomStream.For(seed, "founder", number);
                var founder = founders[number] = new Chromosome(length) { Birth = number };
                foreach (ref var gene in founder.Genes.AsSpan())
                {
                    gene = Chromosome.RandomGene(ref random);
                }

                founder.Cost = decoder.Decode(founder.Genes);
            }
        });
        (population, births) = ([.. founders.OfType<Chromosome>()], founders.Length);
        Array.Sort(population, Chromosome.ByFitness);
    }

    /// <summary>Ours: elitism is the share of the population, best first, that lives on unchanged. Children replace the rest.</summary>
    private void Breed()
    {
        var elite = Math.Min(population.Length - 1, (int)Math.Round(settings.Elitism * population.Length));
        var brood = population.Length - elite;
        ForEach(brood, length, (decoder, number) =>
        {
            if (watch.IsOver)
            {
                nursery[number] = null;
                return;
            }

            var random = RandomStream.For(seed, "child", births + number);
            var child = nursery[number] ??= new Chromosome(length);
            child.Birth = births + number;
            Conceive(child, decoder, ref random);
        });
        for (var number = 0; number < brood; number++)
        {
            if (nursery[number] is { } child)
            {
                (nursery[number], population[elite + number]) = (population[elite + number], child);
            }
        }

        births += brood;
        Array.Sort(population, Chromosome.ByFitness);
    }

    /// <summary>Ours: crossover at one point, with one child to a pair; a mutation draws genes anew, at random positions.</summary>
    private void Conceive(Chromosome child, NetDecoder decoder, ref RandomStream random)
    {
        child.CopyFrom(Select(ref random));
        var (crosses, mutates) = (random.NextUniform() < settings.Crossover, random.NextUniform() < settings.Mutation);
        if (crosses)
        {
            var cut = 1 + random.Next(length - 1);
            Select(ref random).Genes.AsSpan(cut).CopyTo(child.Genes.AsSpan(cut));
        }

        for (var mutated = 0; mutates && mutated < settings.MutatedGenes; mutated++)
        {
            child.Genes[random.Next(length)] = Chromosome.RandomGene(ref random);
        }

        child.Cost = crosses || mutates ? decoder.Decode(child.Genes) : child.Cost;
    }

    /// <summary>Ours: a tournament of two. The population is sorted, so the lower position wins.</summary>
    private Chromosome Select(ref RandomStream random) => population[Math.Min(random.Next(population.Length), random.Next(population.Length))];

    /// <summary>Ours: the generation's two best are annealed, and each gives way to the best that its walk meets.</summary>
    private void Anneal(double cooling)
    {
        ForEach(Math.Min(2, population.Length), length / cooling, (decoder, number) =>
            GeneAnnealing.Improve(population[number], decoder, cooling, watch, RandomStream.For(seed, "annealing", births + number)));
        births += 2;
        Array.Sort(population, Chromosome.ByFitness);
    }

    private void Remember(int generation)
    {
        if (population[0].Cost < best.Cost)
        {
            best.CopyFrom(population[0]);
        }

        watch.Note(best.Cost, generation / Math.Max(1.0, settings.Generations));
    }

    private void ForEach(int count, double genesEach, Action<NetDecoder, int> work)
    {
        var batch = (int)Math.Ceiling(GenesPerTask / genesEach);
        team.Run((count + batch - 1) / batch, (thread, task) =>
        {
            for (var number = task * batch; number < Math.Min(count, (task + 1) * batch); number++)
            {
                work(Decoder(thread), number);
            }
        });
    }

    private NetDecoder Decoder(int thread) => decoders[thread] ??= new NetDecoder(problem);
}
