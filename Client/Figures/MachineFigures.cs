using PetNMA.Shared.Runs;

namespace PetNMA.Client.Figures;

/// <summary>One machine's record since time zero. A figure is null until there is something to divide by.</summary>
/// <param name="Utilisation">Work and setups, as a share of the time outside breaks and stops.</param>
internal sealed record MachineFigures(string Id, double? Utilisation, double? Availability, int Failures, double? MeanRepair)
{
    public static MachineFigures Of(MachineStatus machine, double now)
    {
        var present = Math.Max(0, now - machine.Since);
        var busy = machine.BusyTime + (machine.State is MachineState.Busy or MachineState.Setup ? present : 0);
        var down = machine.DownTime + (machine.State == MachineState.Down ? present : 0);
        var open = Math.Round(now - machine.OffTime - (machine.State == MachineState.Off ? present : 0), 3);

        // A repair that is under way has no length yet, so the mean leaves it out.
        return new(
            machine.Id,
            open > 0 ? busy / open : null,
            now > 0 ? Math.Max(0, 1 - (down / now)) : null,
            machine.Failures,
            machine.Repairs > 0 ? machine.DownTime / machine.Repairs : null);
    }
}
