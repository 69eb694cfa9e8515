using System.Collections.Immutable;
using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks a job that is to join a running shop, by the rules of the shop's own jobs.</summary>
internal static class OrderValidator
{
    /// <param name="allFamilies">The shop's families with the job's new ones after them, or null if it brings none.</param>
    public static Job Validate(JobDocument job, Shop shop, out ImmutableArray<string>? allFamilies)
    {
        var check = new ShopCheck(new ShopDocument { Machines = [], Jobs = [job] }, new InputErrors(), place => (place with { Job = null }).ToString());
        check.Bounded(new(Field: "operations"), job.Operations, "operations", ShopLimits.Operations);
        Declare(check, shop);
        var families = shop.Rules.Families.ToList();
        var others = shop.Jobs.Select(other => other.Id).Where(id => id != job.Id).DistinctBy(UserText.Canonical).ToDictionary(UserText.Canonical);

        var orders = new JobValidator(check, shop.Machines, shop.Tools, FamilyOf, others);
        var valid = orders.Build(job, 0);
        check.Errors.ThrowIfAny();
        orders.ReportMissingFamilies(valid, 0, shop.Machines, (_, machine) => (new(Field: "family"), $"is missing, and {machine} has setup times by family"));
        var staffing = new Staffing(check, shop.Machines, shop.Workers);
        staffing.CheckNamed(valid, 0);
        staffing.CheckMachines([valid]);
        check.Report(new(Job: 0, Field: "operations"), valid.Route.IsEmpty ? "all are finished, so there is nothing to plan" : null);
        foreach (var (position, step) in valid.Route.Index().Where(step => step.Item.RunningOn is not null))
        {
            check.Report(new(Job: 0, Operation: valid.IndexAt(position), Field: "runningOn"),
                "only an operation of the shop's file can be running at the start");
        }

        check.Errors.ThrowIfAny();
        if (families.Count > shop.Rules.Families.Length && !shop.HasRoomFor(families.Count))
        {
            throw check.TooMany(new(Field: "family"), "setup times (the families squared, for each machine whose times differ)", ShopLimits.SetupCells);
        }

        allFamilies = families.Count > shop.Rules.Families.Length ? [.. families] : null;
        return valid;

        // A new family gets the setups that name none. One that differs from a known one only in case, spaces or punctuation is a slip.
        int FamilyOf(string? name, ShopPlace place)
        {
            var family = name is null ? Shop.NoFamily : families.FindIndex(known => UserText.Canonical(known) == UserText.Canonical(name));
            if (name is null || family >= 0)
            {
                return family;
            }

            var twin = families.Find(known => UserText.Loose(known) == UserText.Loose(name));
            check.Report(place, InputValues.CheckId(name) ?? (twin is null ? null : UserText.Unknown("family", name, [twin])));
            families.Add(name);
            return families.Count - 1;
        }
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
