using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks a job that is to join a running shop, by the rules of the shop's own jobs.</summary>
internal static class OrderValidator
{
    public static Job Validate(JobDocument job, Shop shop)
    {
        var check = new ShopCheck(new ShopDocument { Machines = [], Jobs = [job] }, new InputErrors(), place => (place with { Job = null }).ToString());
        check.Bounded(new(Field: "operations"), job.Operations, "operations", ShopLimits.Operations);
        Declare(check, shop);
        var families = shop.Rules.Families.Select(known => UserText.Canonical(known)).ToList();
        var others = shop.Jobs.Select(other => other.Id).Where(id => id != job.Id).DistinctBy(UserText.Canonical).ToDictionary(UserText.Canonical);

        // A running shop has setup times only for the families that it began with.
        var orders = new JobValidator(check, shop.Machines, shop.Tools, (name, _) => name is null ? Shop.NoFamily : families.IndexOf(UserText.Canonical(name)), others);
        var valid = orders.Build(job, 0);
        check.Errors.ThrowIfAny();
        orders.ReportMissingFamilies(valid, 0, shop.Machines, (index, machine) => (
            new(Field: "family"),
            (job.Operations[index].Family ?? job.Family) is { } name ? UserText.Unknown("family", name, shop.Rules.Families) : $"is missing, and {machine} has setup times by family"));
        var staffing = new Staffing(check, shop.Machines, shop.Workers);
        staffing.CheckNamed(valid, 0);
        staffing.CheckMachines([valid]);
        check.Report(new(Job: 0, Field: "operations"), valid.Route.IsEmpty ? "all are finished, so there is nothing to plan" : null);
        foreach (var (position, step) in valid.Route.Index().Where(step => step.Item.RunningOn is not null))
        {
            check.Report(new(Job: 0, Operation: valid.IndexAt(position), Field: "runningOn"), "only an operation of the shop's file can be running at the start");
        }

        check.Errors.ThrowIfAny();
        return valid;
    }

    private static void Declare(ShopCheck check, Shop shop)
    {
        foreach (var (position, machine) in shop.Machines.Index())
        {
            check.DeclareMachine(machine.Id, machine.Station, position);
        }

        foreach (var (position, worker) in shop.Workers.Index())
        {
            check.Workers[UserText.Canonical(worker.Id)] = position;
        }

        foreach (var (position, tool) in shop.Tools.Index())
        {
            check.Tools[UserText.Canonical(tool.Id)] = position;
        }
    }
}
