using PetNMA.Shared;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Failures;

/// <summary>In virtual time every fault waits for a search, so a run that drowns in faults would look like a hang.</summary>
internal static class FaultLimit
{
    public const int Most = 100_000;

    private const int Least = 10_000;
    private const int ForEachOperation = 100;

    /// <summary>Refuses beforehand a run that would pass the limit even if no job ever had to queue.</summary>
    public static void Require(Shop shop, FailureModel model)
    {
        var expected = model.IsOn ? Expected(shop, model) : 0;
        if (expected > Of(shop, model))
        {
            throw InputErrors.Only(
                "mtbf", Invariant($"failures are so frequent that the work would hardly ever finish: a run would meet about {expected:N0} faults, and the limit is {Of(shop, model):N0}"));
        }
    }

    public static void RequireKept(Shop shop, FailureModel model, int faults, SimTime now)
    {
        if (faults > Of(shop, model))
        {
            throw new RefusalException(
                Refusal.BadInput, Invariant($"The run met more than {Of(shop, model):N0} faults by time {shop.InstantText(now)}; make failures rarer."));
        }
    }

    private static int Of(Shop shop, FailureModel model) => Math.Clamp(ForEachOperation * shop.Operations.Length, Least, Most) + model.Settings.Faults.GetValueOrDefault();

    /// <summary>The faults that strike work, or those that all machines meet while the longest job lasts, whichever are more.</summary>
    private static double Expected(Shop shop, FailureModel model)
    {
        double[] repairs = [.. shop.Machines.Select((_, machine) => model.RepairsOf(machine).Mean.Units)];
        var length = shop.Jobs.Max(job =>
            job.Release.Units + job.Route.Sum(operation => operation.Alternatives.Min(choice => Length(job, operation, choice))));
        return Math.Max(
            shop.Jobs.Sum(job => job.Route.Sum(operation => operation.Alternatives.Min(choice => Strikes(job, operation, choice)))),
            repairs.Index().Sum(repair => model.UptimesOf(repair.Index) is { CountsBusyTime: false } uptime ? length / (uptime.Mean + repair.Item) : 0));

        double Strikes(Job job, Operation operation, Alternative choice) => model.UptimesOf(choice.Machine) is not { } uptime ? 0
            : shop.Rules.Resumes || shop.CountsPieces(job, operation, choice.Machine) ? choice.Duration.Units / uptime.Mean
            : uptime.LostAttempts(choice.Duration);

        double Length(Job job, Operation operation, Alternative choice) => Math.Max(
            choice.Duration.Units,
            Strikes(job, operation, choice) * (Math.Min(choice.Duration.Units, model.UptimesOf(choice.Machine)?.Mean ?? 0) + repairs[choice.Machine]));
    }
}
