using System.Collections.Immutable;

namespace PetNMA.Simulation.Shops;

/// <param name="Alternatives">At least one, with no machine twice.</param>
internal sealed record Operation(ImmutableArray<Alternative> Alternatives)
{
    public string? Step { get; init; }

    public string? Name { get; init; }

    public int Family { get; init; } = Shop.NoFamily;

    /// <summary>How long its workpiece rests after it.</summary>
    public SimTime Wait { get; init; }

    /// <summary>The indices of the earlier operations of its job that must end first. Null stands for the one before it.</summary>
    public ImmutableArray<int>? After { get; init; }

    /// <summary>The ids of the jobs that must be complete first.</summary>
    public ImmutableArray<string> Needs { get; init; } = [];

    /// <summary>Its own earliest start. A setup need not wait for it.</summary>
    public SimTime Release { get; init; }

    /// <summary>One for each alternative, or none if all are plain.</summary>
    public ImmutableArray<Mode> Modes { get; init; } = [];

    /// <summary>Held from the start of its setup to its end.</summary>
    public ImmutableArray<ToolUse> Tools { get; init; } = [];

    /// <summary>What it takes up of a load.</summary>
    public double Size { get; init; } = 1;

    /// <summary>The durations of the alternatives are for the other pieces.</summary>
    public int PiecesDone { get; init; }

    /// <summary>The machine on which it is under way at time 0.</summary>
    public int? RunningOn { get; init; }

    /// <summary>The machine's position among the alternatives, or -1 if it cannot do this operation.</summary>
    public int PositionOf(int machine)
    {
        for (var position = 0; position < Alternatives.Length; position++)
        {
            if (Alternatives[position].Machine == machine)
            {
                return position;
            }
        }

        return -1;
    }

    public SimTime DurationOn(int machine) => Alternatives[PositionOf(machine)].Duration;

    public Mode ModeOn(int machine) => Modes.IsEmpty || PositionOf(machine) is not (>= 0 and var position) ? Mode.Plain : Modes[position];

    /// <summary>The same with another count of pieces done, and the durations of what is then left.</summary>
    public Operation WithPiecesDone(int pieces) => this with
    {
        PiecesDone = pieces,
        Alternatives =
        [
            .. Alternatives.Select(choice =>
                choice with { Duration = choice.Duration + new SimTime(ModeOn(choice.Machine).PerPiece.Ticks * (PiecesDone - pieces)) }),
        ],
    };
}

/// <summary>A machine that can do an operation, and how long all that is left of it then runs; with the quickest worker, if they differ.</summary>
internal readonly record struct Alternative(int Machine, SimTime Duration);

/// <summary>What holds for an operation on one machine, beside its duration there.</summary>
/// <param name="PerPiece">The duration includes it for each piece that is left.</param>
/// <param name="Setup">Its own, in place of the machine's times by family.</param>
/// <param name="Workers">If any, only these can do it, each in their own time.</param>
internal sealed record Mode(SimTime PerPiece, SimTime? Setup, ImmutableArray<WorkerTime> Workers)
{
    public static Mode Plain { get; } = new(SimTime.Zero, null, []);
}

internal readonly record struct WorkerTime(int Worker, SimTime Duration);

internal readonly record struct ToolUse(int Tool, int Count);
