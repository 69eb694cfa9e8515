using System.Text.Json.Serialization;

namespace PetNMA.Shared.Plans;

/// <summary>Every operation of a shop with its machine and times, done ones too.</summary>
public sealed record Plan
{
    public required double Makespan { get; init; }

    public required double TotalWeightedTardiness { get; init; }

    public required double Objective { get; init; }

    /// <summary>Wall time from the parsed problem to the checked plan.</summary>
    public double ElapsedMs { get; init; }

    /// <summary>In a repaired plan, the number of operations that are now on another machine.</summary>
    public int? Moved { get; init; }

    /// <summary>In a repaired plan, the sum of the absolute changes of start time.</summary>
    public double? StartShift { get; init; }

    /// <summary>By job in the shop's order, then along the route.</summary>
    public required IReadOnlyList<PlannedOperation> Operations { get; init; }
}

public sealed record PlanTotals(double Makespan, double TotalWeightedTardiness, double Objective);

/// <summary>One step of a job's route, keyed by job and index. The index counts from 0.</summary>
public sealed record PlannedOperation(string Job, int Index, string Machine, double Start, double End)
{
    /// <summary>Set in the plan of a live run only.</summary>
    public OperationState? State { get; init; }

    /// <summary>When the setup before it is planned to begin, if it needs one. That setup ends by its start.</summary>
    public double? SetupStart { get; init; }

    /// <summary>Its pieces, if a break or a repair falls between its start and its end.</summary>
    public IReadOnlyList<Period>? Segments { get; init; }

    /// <summary>Who is there and when, for its setup and its run, if it is attended.</summary>
    public IReadOnlyList<CrewTurn>? Crew { get; init; }
}

/// <summary>A stretch without a pause in which one worker attends an operation.</summary>
public sealed record CrewTurn(string Worker, double Start, double End);

public sealed record Period(double Start, double End);

public enum OperationState
{
    Planned,
    Running,
    Done,
}

public enum ObjectiveKind
{
    Makespan,

    /// <summary>Total weighted tardiness.</summary>
    Twt,

    /// <summary>alpha x makespan + (1 - alpha) x total weighted tardiness.</summary>
    Weighted,

    /// <summary>The summed weights of the jobs that end after their due date.</summary>
    [JsonStringEnumMemberName("late-jobs")]
    LateJobs,

    /// <summary>The sum over jobs of the end less the release.</summary>
    Flow,

    /// <summary>The total time of all setups.</summary>
    Setup,
}
