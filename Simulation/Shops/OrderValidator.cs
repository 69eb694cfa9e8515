using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

/// <summary>Checks a job that is to join a running shop, by the rules of the shop's own jobs.</summary>
internal static class OrderValidator
{
    public static Job Validate(JobDocument job, Shop shop)
    {
        var errors = new InputErrors();
        var alone = new ShopDocument
        {
            Machines = [.. shop.Machines.Select(machine => new MachineDocument { Id = machine.Id, Station = machine.Station })],
            Jobs = [job with { Family = null, Operations = [.. job.Operations.Select(operation => operation with { Family = null })] }],
        };
        var valid = ShopValidator.Validate(alone, errors, place => (place with { Job = null }).ToString()).Jobs[0];
        Operation[] route = [.. valid.Route.Select((operation, index) => operation with { Family = FamilyOf(operation, job.Operations[index].Family ?? job.Family, index) })];
        errors.ThrowIfAny();
        return valid with { Route = [.. route] };

        // A running shop has setup times only for the families that it began with.
        int FamilyOf(Operation operation, string? name, int index)
        {
            var family = name is null ? Shop.NoFamily : shop.Rules.Families.Select(known => UserText.Canonical(known)).ToList().IndexOf(UserText.Canonical(name));
            if (family == Shop.NoFamily && operation.Alternatives.Select(choice => shop.Machines[choice.Machine]).FirstOrDefault(machine => machine.Setups is not null) is { } setUp)
            {
                errors.Add(
                    new ShopPlace(Operation: index, Field: "family").ToString(),
                    name is null ? $"is missing, and {UserText.Quote(setUp.Id)} has setup times by family" : UserText.Unknown("family", name, shop.Rules.Families));
            }

            return family;
        }
    }
}
