using PetNMA.Client.Shell;
using PetNMA.Shared.Forecasts;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Forecasts;

internal static class ForecastWords
{
    /// <summary>What was sampled, and on which assumptions.</summary>
    public static string Method(Forecast forecast, RunSnapshot run) => string.Join(' ', Sentences(forecast, run));

    /// <summary>Only what held in every future is 100%, and only what held in none is 0%.</summary>
    public static string Chance(double share) => Numbers.Percent(share is 0 or 1 ? share : Math.Clamp(share, 0.01, 0.99));

    public static bool AssumesRightShift(Forecast forecast) => forecast.Policy == "right-shift";

    private static IEnumerable<string> Sentences(Forecast forecast, RunSnapshot run)
    {
        if (forecast.Futures == 1)
        {
            yield return "Nothing is left to chance: no random failure is to come and work takes its planned time, so the forecast is the plan.";
        }
        else
        {
            yield return $"From {Numbers.Count(forecast.Futures, "future")}, sampled at {Instants.Of(run).WithUnit(forecast.Time)}.";
            yield return AssumesRightShift(forecast)
                ? "They assume right shift: work keeps its machines and its order, and waits out each repair."
                : $"In each of them work is planned again as things happen, much as {forecast.Policy} does it.";
            if (run.Settings.Algorithm != forecast.Policy)
            {
                yield return $"This run reschedules by {run.Settings.Algorithm}, so it may do better.";
            }
        }

        if (run.Orders is not null)
        {
            yield return AssumesRightShift(forecast)
                ? "Only the jobs that are here now count; later orders would go after them."
                : "It is for the jobs that are here now, and allows for later orders that may overtake them.";
        }

        if (forecast.AwaitedMachines.Count > 0)
        {
            yield return $"Down until reported, and taken to come back around the estimate: {string.Join(", ", forecast.AwaitedMachines)}.";
        }
    }
}
