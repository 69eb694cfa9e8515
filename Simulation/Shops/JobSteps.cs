using System.Runtime.CompilerServices;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Shops;

/// <summary>The labels and the branches of a job's route, as screens and exports want them.</summary>
internal static class JobSteps
{
    // Snapshots compare lists by reference.
    private static readonly ConditionalWeakTable<Job, JobStep[]> Listed = [];

    /// <summary>Null for a chain without labels.</summary>
    public static IReadOnlyList<JobStep>? Of(Job job) => job.Route.Any(IsListed) ? Listed.GetValue(job, List) : null;

    private static bool IsListed(Operation step) => step.Step is not null || step.Name is not null || step.After is not null;

    private static JobStep[] List(Job job) =>
    [
        .. from entry in job.Route.Index()
           where IsListed(entry.Item)
           select new JobStep(job.IndexAt(entry.Index), entry.Item.Step, entry.Item.Name, entry.Item.After?.ToArray()),
    ];
}
