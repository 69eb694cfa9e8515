using PetNMA.Shared.Runs;
using PetNMA.Simulation;

namespace PetNMA.Server.Storage;

internal static class RunHeads
{
    /// <summary>
    /// The latest instant that can be replayed. A run answers only once its events are stored, but time that passed
    /// without any is stored up to a second later.
    /// </summary>
    public static SimTime Reached(this RunHead head, RunSnapshot? live) =>
        live?.Sequence == head.Sequence ? SimTime.Max(head.Time, SimTime.FromUnits(live.Time)) : head.Time;
}
