namespace PetNMA.Simulation.Shops;

/// <summary>Checks a machine's own failure data.</summary>
internal static class FailureValidator
{
    public static MachineFailures? Build(ShopCheck check, int machine)
    {
        if (check.Document.Machines[machine].Failures is not { } given)
        {
            return null;
        }

        var place = new ShopPlace(Machine: machine, Field: "failures");
        check.RequireRange(place with { Part = "mtbf" }, given.Mtbf, SimTime.Tick.Units, SimTime.MaxUnits);
        check.RequireChoice(place with { Part = "counts" }, given.Counts, ["clock", "busy"]);
        check.RequireRange(place with { Part = "shape" }, given.Shape, 0.1, 20);
        check.RequireRange(place with { Part = "repairMean" }, given.RepairMean, SimTime.Tick.Units, SimTime.MaxUnits);
        check.RequireRange(place with { Part = "repairDeviation" }, given.RepairDeviation, 0, SimTime.MaxUnits);
        check.Report(place, given.Mtbf is null && (given.Counts is not null || given.Shape is not null) ? "\"counts\" and \"shape\" need an \"mtbf\"" : null);
        check.Report(place, given is { RepairMean: null, RepairDeviation: not null } ? "\"repairDeviation\" needs a \"repairMean\"" : null);
        return given is { Mtbf: null, RepairMean: null }
            ? null
            : new MachineFailures(given.Mtbf, given.Counts == "busy", given.Shape ?? 1, given.RepairMean, given.RepairDeviation ?? 0);
    }
}
