using System.Text.Json.Serialization;

namespace PetNMA.Shared.Runs;

/// <summary>How a run's time passes. Speed 1 is real time; at 60 a minute passes each second.</summary>
public sealed record ClockSettings(ClockMode Mode = ClockMode.Real, double Speed = 60, bool Paused = false)
{
    /// <summary>After the server was down, the run catches up with the time that has passed. Only in real time at speed 1.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool FollowWallClock { get; init; }
}

/// <summary>The parts of a clock to change. Null leaves a part as it is.</summary>
public sealed record ClockChange(ClockMode? Mode = null, double? Speed = null, bool? Paused = null)
{
    public bool? FollowWallClock { get; init; }
}

public enum ClockMode
{
    /// <summary>Time follows the wall clock, and goes on during a search.</summary>
    Real,

    /// <summary>Time jumps from event to event, and waits for a search.</summary>
    Virtual,
}
