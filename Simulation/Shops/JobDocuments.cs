using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

internal static class JobDocuments
{
    /// <summary>The job by ids, with a time for each machine.</summary>
    public static JobDocument Of(Job job, Shop shop) => new()
    {
        Id = job.Id,
        Release = job.Release.Units,
        Due = job.Due?.Units,
        Weight = job.Weight,
        Operations =
        [
            .. job.Route.Select(operation => new OperationDocument
            {
                Family = operation.Family == Shop.NoFamily ? null : shop.Rules.Families[operation.Family],
                Wait = operation.Wait == SimTime.Zero ? null : operation.Wait.Units,
                Machines = operation.Alternatives.ToDictionary(choice => shop.Machines[choice.Machine].Id, choice => choice.Duration.Units),
            }),
        ],
    };
}
