namespace PetNMA.Simulation.Runs.Resources;

/// <summary>
/// Hands out tools before a setup or a start. An operation that a new plan no longer starts right after its setup gives them back
/// when the setup ends, so that it holds up nobody.
/// </summary>
internal sealed class ToolCrib(Floor floor, Recorder recorder, Dispatcher dispatcher)
{
    private readonly List<int> equipped = [];
    private SimTime asOf;

    public SimTime NextAt => equipped.Exists(operation => IsSpare(operation, asOf)) ? asOf : SimTime.Never;

    public void Recount()
    {
        equipped.Clear();
        equipped.AddRange(Enumerable.Range(0, floor.Shop.Operations.Length).Where(floor.Marking.IsEquipped));
    }

    public void Follow(SimTime now) => asOf = now;

    /// <summary>False if a tool is not free.</summary>
    public bool TryEquip(int operation, SimTime now)
    {
        if (floor.Net.EquippedPlace(operation) >= 0 && !floor.Marking.IsEquipped(operation))
        {
            if (!floor.HasToolsFor(operation))
            {
                return false;
            }

            recorder.Fired(floor.TakeTools(operation, now), now);
            equipped.Add(operation);
        }

        return true;
    }

    /// <summary>The same before a start. Work of length 0 gives back what its setup had.</summary>
    public bool TryEquipToStart(int operation, int machine, SimTime now)
    {
        if (floor.Net.HoldsTools(operation, machine))
        {
            return TryEquip(operation, now);
        }

        Return(operation, now);
        return true;
    }

    public void FireReturns(SimTime now)
    {
        equipped.RemoveAll(operation => !floor.Marking.IsEquipped(operation));
        foreach (var operation in equipped.FindAll(operation => IsSpare(operation, now)))
        {
            Return(operation, now);
        }
    }

    public void Return(int operation, SimTime now)
    {
        if (floor.Marking.IsEquipped(operation))
        {
            recorder.Fired(floor.ReturnTools(operation, now), now);
        }
    }

    private bool IsSpare(int operation, SimTime now) => floor.Marking.IsEquipped(operation) && floor.IsOpen(operation)
        && (dispatcher.AwaitsReports || dispatcher.Plan.Slots[operation].SetupStart > now) && !floor.MachinesInSetupFor(operation).Any();
}
