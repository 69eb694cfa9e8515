using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>An operation's claim on one machine: the logarithm of an apparent tardiness cost, which grows as its slack runs out.</summary>
/// <param name="Peak">What it comes to once no slack is left.</param>
/// <param name="Latest">When that is, in ticks.</param>
/// <param name="Growth">For each tick until then.</param>
internal readonly record struct Claim(int Operation, Alternative Mode, double Peak, double Latest, double Growth)
{
    public double At(SimTime instant) => Latest > instant.Ticks ? Peak - ((Latest - instant.Ticks) * Growth) : Peak;
}

/// <summary>The priorities by which a simulated floor chooses among the work that is ready.</summary>
internal static class Urgency
{
    // Later steps are expected to take so many times their run time, waiting included.
    private const double LeadFactor = 1.45;

    // Slack of so many mean operations lowers a claim by the factor e.
    private const double Lookahead = 2.6;
    private const double ShortWorkPreference = 0.6;

    // Work waits for its own machine rather than run this much longer than it must.
    private const double SlowestMode = 1.5;
    private const double NoDueDate = 1e15;

    /// <summary>By open operation: its claims, by due dates and weights. A component is as urgent as what it goes into.</summary>
    public static Claim[][] ByDueDates(Futures futures, Func<int, IReadOnlyList<Alternative>> modesOf)
    {
        var (shop, graph) = (futures.Shop, futures.Shop.Precedence);
        var (claims, needed, weights) = (new Claim[shop.Operations.Length][], new double[shop.Operations.Length], new double[shop.Operations.Length]);
        var growth = 1 / (Lookahead * Math.Max(1, shop.MeanOperationTime.Ticks));
        foreach (var operation in graph.Order.Reverse().Where(operation => futures.Start.IsOpen[operation]))
        {
            var job = shop.Jobs[shop.JobOf(operation)];
            var (due, weight) = (job.Due?.Ticks ?? NoDueDate, Math.Max(job.Weight, 1e-3));
            foreach (var link in graph.OutputsOf(operation))
            {
                (due, weight) = (Math.Min(due, needed[graph.Links[link].To]), Math.Max(weight, weights[graph.Links[link].To]));
            }

            var modes = modesOf(operation);
            var fastest = modes.MinBy(mode => mode.Duration);
            var time = Math.Max(1, fastest.Duration.Ticks);
            (needed[operation], weights[operation]) = (Before(due, LeadFactor * time), weight);
            var (peak, latest) = (Math.Log(weight) - (ShortWorkPreference * Math.Log(time)), Before(due, time));
            claims[operation] =
            [
                .. Worthwhile(futures, operation, modes)
                    .Select(mode => new Claim(operation, mode, peak - (2 * Math.Log((double)Math.Max(1, mode.Duration.Ticks) / time)), latest, growth)),
            ];

            double Before(double end, double work) => end is > 0 and < NoDueDate / 2 && shop.Uses(ShopFeatures.Calendars)
                ? shop.Machines[fastest.Machine].Calendar.LatestStart(new SimTime((long)end), new SimTime((long)work)).Ticks
                : end - work;
        }

        return claims;
    }

    /// <summary>By open operation: its claims, by its start in the plan. A job that the plan lacks is taken to spend half of its time waiting.</summary>
    public static Claim[][] ByPlan(Futures futures, Func<int, IReadOnlyList<Alternative>> modesOf)
    {
        var (shop, slots) = (futures.Shop, futures.Plan!.Slots);
        return [.. Enumerable.Range(0, shop.Operations.Length).Select(operation => futures.Start.IsOpen[operation] ? ClaimsOf(operation) : [])];

        Claim[] ClaimsOf(int operation)
        {
            var mean = Math.Max(1.0, shop.MeanOperationTime.Ticks);
            var start = operation < slots.Length ? slots[operation].Start.Ticks / mean : (shop.Jobs[shop.JobOf(operation)].Release.Ticks / mean) + (2 * shop.IndexOf(operation));
            return [.. Worthwhile(futures, operation, modesOf(operation)).Select(mode => new Claim(operation, mode, -start - (mode.Duration.Ticks / mean / 100), 0, 0))];
        }
    }

    private static IEnumerable<Alternative> Worthwhile(Futures futures, int operation, IReadOnlyList<Alternative> modes)
    {
        var (longest, planned) = (SlowestMode * modes.Min(mode => mode.Duration.Ticks), futures.Plan?.Slots is { } slots && operation < slots.Length ? slots[operation].Machine : -1);
        return modes.Where(mode => mode.Duration.Ticks <= longest || mode.Machine == planned);
    }
}
