using PetNMA.Shared.Runs;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;

namespace PetNMA.Server.Clock;

/// <summary>What the switch for random failures means for a run.</summary>
internal static class FailureSwitch
{
    /// <summary>On gives the failures that the run was created with, or else as many as are good to watch.</summary>
    public static FailureSettings Turn(RecordedRun lane, bool on, ClockMode mode)
    {
        var (shop, own) = (lane.Run.Setup.Shop, lane.Original.Failures);
        var off = lane.Run.Failures.Settings with { Scenario = null, Faults = null, Mtbf = null, FromShop = false };
        var failures = !on ? off : own.IsOn ? own.Settings : off with { Mtbf = Pacing.Of(shop).Mtbf, FromShop = true };
        if (mode == ClockMode.Virtual)
        {
            FaultLimit.Require(shop, FailureModel.For(shop, failures));
        }

        return failures;
    }
}
