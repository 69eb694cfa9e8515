using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>Fires the beginning and the end of each break, as the machines' calendars have them.</summary>
internal sealed class ShiftChanges(Floor floor, Recorder recorder)
{
    private Agenda agenda = Agenda.Empty;

    public SimTime NextAt => agenda.NextAt;

    public void Follow(SimTime now)
    {
        if (floor.Shop.Uses(ShopFeatures.Calendars))
        {
            agenda = new Agenda(floor.Shop.Machines.Length);
            for (var machine = 0; machine < floor.Shop.Machines.Length; machine++)
            {
                Enter(machine, now);
            }
        }
    }

    public void FireChanges(SimTime now)
    {
        while (agenda.IsNext(now, Step.End, out var machine))
        {
            recorder.Fired(floor.ChangeShift(machine, now), now);
            Enter(machine, now);
        }
    }

    private void Enter(int machine, SimTime now)
    {
        var calendar = floor.Shop.Machines[machine].Calendar;
        agenda.Set(machine, floor[machine].IsOff ? calendar.NextOpen(now) : calendar.IsOpen(now) ? calendar.NextClose(now) : now, Step.End);
    }
}
