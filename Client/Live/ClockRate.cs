using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Live;

internal static class ClockRate
{
    /// <summary>The shop's time units that pass in a second of wall time. Virtual time jumps, so it has no rate.</summary>
    public static double Of(RunSnapshot run) => run is { State: RunState.Running, Clock: { Mode: ClockMode.Real, Paused: false } }
        ? run.Clock.Speed / Instants.SecondsIn(run.TimeUnit)
        : 0;
}
