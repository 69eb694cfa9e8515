using PetNMA.Shared.Nets;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Nets;

/// <summary>The tokens of workers, tools and loads. An oven's token carries the family of its load, and how full it is.</summary>
internal sealed partial class Marking
{
    private readonly double[] loadSize;

    public bool IsAttended(int machine) => Net.AttendedPlace(machine) is >= 0 and var place && Tokens(place) > 0;

    /// <summary>Whether the operation has its tools, and is not running.</summary>
    public bool IsEquipped(int operation) => Net.EquippedPlace(operation) is >= 0 and var place && Tokens(place) > 0;

    public bool FitsLoad(int operation, int machine) => Shop.Machines[machine] is not { Batch: not null } oven || loadSize[machine] == 0
        || (familyOf[machine] == Shop.Operations[operation].Family && oven.Takes(loadSize[machine] + Shop.Operations[operation].Size));

    /// <summary>Every worker present and at no machine, and every tool free.</summary>
    public void PutResources()
    {
        for (var worker = 0; worker < Shop.Workers.Length; worker++)
        {
            Put(Net.PresentPlace(worker), SimTime.Zero);
        }

        for (var machine = 0; machine < Shop.Machines.Length; machine++)
        {
            if (Net.AttendedPlace(machine) is >= 0 and var attended)
            {
                Put(attended + 1, SimTime.Zero);
            }
        }

        for (var tool = 0; tool < Shop.Tools.Length; tool++)
        {
            Add(new Arc(Net.ToolPlace(tool), Shop.Tools[tool].Count), SimTime.Zero);
        }
    }

    public void PutInLoad(int operation, int machine) =>
        (familyOf[machine], loadSize[machine]) = (Shop.Operations[operation].Family, loadSize[machine] + Shop.Operations[operation].Size);

    private void RecolourLoad(in Transition node)
    {
        if (node.Kind == TransitionKind.Start && Shop.Machines[node.Machine].Batch is not null)
        {
            PutInLoad(node.Operation, node.Machine);
        }
        else if (node.Kind is TransitionKind.Unload or TransitionKind.FailLoad)
        {
            loadSize[node.Machine] = 0;
        }
    }
}
