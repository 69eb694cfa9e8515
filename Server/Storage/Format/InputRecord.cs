using System.Text.Json;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage.Format;

/// <summary>A command or a search's answer, with its exact place in the history. Times are ticks.</summary>
/// <param name="Version">Format 1 wrote none.</param>
internal sealed record InputRecord(long After, long Now, long At, RunCommand Input, bool Refused, int Version = 1)
{
    public static InputRecord Of(TakenInput taken) => new(taken.After, taken.Now.Ticks, taken.At.Ticks, taken.Input, taken.Refused, StoredFormat.Version);

    public TakenInput ToEngine()
    {
        StoredFormat.Known(Version);
        return new(After, new(Now), new(At), Input ?? throw new JsonException("It has no input.")) { Refused = Refused };
    }
}
