using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Format;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Archive;

/// <summary>
/// One line of an exported run, which is JSON Lines in gzip: the format, the origin, the history in its order, and the end.
/// The history of a trimmed run opens with a checkpoint.
/// </summary>
internal sealed record RunFileLine
{
    public const string FormatFamily = "petnma-run/";
    public const int FormatVersion = StoredFormat.Version;

    public string? Format { get; init; }

    public RunOrigin? Origin { get; init; }

    /// <summary>Stands before the events that it caused.</summary>
    public TakenInput? Input { get; init; }

    public RunEvent? Event { get; init; }

    /// <summary>Goes with the event that begins a lap.</summary>
    public long? Seed { get; init; }

    /// <summary>Goes with the seed. Absent for the first edition.</summary>
    public RulesEdition? Edition { get; init; }

    public Checkpoint? Checkpoint { get; init; }

    public RunFileEnd? End { get; init; }
}

internal sealed record RunFileEnd(long Sequence, SimTime Time);
