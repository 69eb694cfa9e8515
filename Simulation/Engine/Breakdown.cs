using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Engine;

/// <summary>A machine that fails at a given time. Times are in the shop's unit, with at most three decimals.</summary>
/// <param name="Machine">Its id.</param>
/// <param name="At">When it fails.</param>
/// <param name="Repair">How long it stays down.</param>
public sealed record Breakdown(string Machine, double At, double Repair)
{
    /// <summary>The result means nothing once it has added to the errors.</summary>
    internal Failure In(Shop shop, string place, InputErrors errors)
    {
        var machine = shop.FindMachine(Machine ?? "");
        if (machine is null)
        {
            errors.Add(place, UserText.Unknown("machine", Machine ?? "", shop.Machines.Select(known => known.Id)));
        }

        return new Failure(machine ?? 0, Time("AT", At), Time("REPAIR", Repair));

        SimTime Time(string part, double units)
        {
            if (InputValues.CheckTime(units) is not { } cause)
            {
                return SimTime.FromUnits(units);
            }

            errors.Add($"{place}, {part}", cause);
            return SimTime.Zero;
        }
    }
}
