using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Shops;
using static System.FormattableString;

namespace PetNMA.Server.Clock;

/// <summary>
/// Maps the wall clock to simulated time. Every reading is worked out from one anchor, never by adding up steps, so
/// errors do not gather; a change of settings moves the anchor to where the run stands, so time does not jump.
/// </summary>
internal sealed class RunClock(TimeProvider wall, TimeUnit unit, ClockSettings settings)
{
    public const double MinSpeed = 0.001;
    public const double MaxSpeed = 1e7;

    // Keeps a reading that is a whole number on paper from falling just short of it.
    private const double RoundingSlack = 1e-6;

    private long anchorTimestamp = wall.GetTimestamp();
    private double anchorTicks;

    public ClockSettings Settings { get; private set; } = settings;

    public bool FollowsWall => Settings is { Mode: ClockMode.Real, Paused: false };

    private double TicksPerSecond => Settings.Speed * SimTime.TicksPerUnit / unit.Seconds;

    /// <summary>A shadow run keeps the floor's time, unless another speed or mode is asked for.</summary>
    public static ClockSettings DefaultFor(RunSettings settings, ClockChange asked) =>
        settings.Shadow ? new ClockSettings(Speed: 1) { FollowWallClock = asked is { Mode: null or ClockMode.Real, Speed: null or 1 } } : new ClockSettings();

    public static ClockSettings Changed(ClockSettings clock, ClockChange change) =>
        Checked(new ClockSettings(change.Mode ?? clock.Mode, change.Speed ?? clock.Speed, change.Paused ?? clock.Paused)
        {
            FollowWallClock = change.FollowWallClock ?? clock.FollowWallClock,
        });

    public static ClockSettings Checked(ClockSettings clock) => clock switch
    {
        { Speed: not (>= MinSpeed and <= MaxSpeed) } => throw new RefusalException(Refusal.BadInput, Invariant($"speed: {clock.Speed} is not from {MinSpeed} to {MaxSpeed:0}")),
        { FollowWallClock: true } and not { Mode: ClockMode.Real, Speed: 1 } =>
            throw new RefusalException(Refusal.BadInput, "followWallClock: needs real time at speed 1; switch it off to use another speed"),
        _ => clock,
    };

    /// <summary>What a clock that follows the wall shows at this timestamp.</summary>
    public SimTime At(long timestamp) => new((long)Math.Min(ExactTicksAt(timestamp) + RoundingSlack, SimTime.Never.Ticks / 2));

    public TimeSpan WallTimeUntil(SimTime instant, long timestamp) => WallTimeOf(instant.Ticks - ExactTicksAt(timestamp));

    public TimeSpan WallTimeSince(SimTime instant, long timestamp) => WallTimeOf(ExactTicksAt(timestamp) - instant.Ticks);

    public TimeSpan WallTimeOf(SimTime length) => WallTimeOf(length.Ticks);

    public SimTime LengthOf(TimeSpan wallTime) => new((long)Math.Ceiling(wallTime.TotalSeconds * TicksPerSecond));

    /// <param name="now">Where the run stands. The part of a tick that has passed beyond it is kept.</param>
    public void Set(ClockSettings changed, SimTime now, long timestamp)
    {
        var exact = ExactTicksAt(timestamp);
        anchorTicks = At(timestamp) == now ? exact : now.Ticks;
        anchorTimestamp = timestamp;
        Settings = changed;
    }

    private TimeSpan WallTimeOf(double ticks) => TimeSpan.FromSeconds(Math.Clamp(ticks / TicksPerSecond, 0, TimeSpan.FromDays(365).TotalSeconds));

    private double ExactTicksAt(long timestamp) =>
        anchorTicks + (FollowsWall ? Math.Max(0, timestamp - anchorTimestamp) * TicksPerSecond / wall.TimestampFrequency : 0);
}
