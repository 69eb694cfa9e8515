using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Timing;

/// <summary>The workers and tools that are taken when a plan goes on: by the fixed operations, and as the start state says.</summary>
internal static class FixedBookings
{
    public static void Enter(Shop shop, StartState start, Schedule? past, Rota? rota, ToolRule? tools)
    {
        var (now, turns) = (start.MachineFreeAt.Min(), start.BusyWorkers.ToList());
        for (var operation = 0; operation < past?.Slots.Length; operation++)
        {
            if (!start.IsOpen[operation] && past.Slots[operation].End > now)
            {
                turns.AddRange(past.CrewOf(operation));
                tools?.Place(operation, past.Slots[operation]);
            }
        }

        foreach (var hold in start.HeldTools)
        {
            tools?.Hold(hold);
        }

        // Work that overruns may overlap a turn that was planned after it, and a rota's turns never do.
        var busyUntil = new SimTime[shop.Workers.Length];
        foreach (var turn in turns.OrderBy(turn => turn.Start))
        {
            if (turn.End > SimTime.Max(turn.Start, busyUntil[turn.Worker]))
            {
                rota?.Book(turn with { Start = SimTime.Max(turn.Start, busyUntil[turn.Worker]) }, Timeline.None);
                busyUntil[turn.Worker] = turn.End;
            }
        }
    }
}
