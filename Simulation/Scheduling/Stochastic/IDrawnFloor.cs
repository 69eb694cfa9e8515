using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>One future with its single failures, for a forecast. A machine is asked about in the order of time.</summary>
internal interface IDrawnFloor
{
    SimTime EndOf(Underway work);

    /// <summary>The instant itself, or the end of the repair that it falls in.</summary>
    SimTime UpAt(int machine, SimTime instant);

    /// <summary>Gives the slot its real end. False if a failure destroys the work, and the slot then ends with that.</summary>
    bool TryWork(int operation, ref Slot slot);
}
