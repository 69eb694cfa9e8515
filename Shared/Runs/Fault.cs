using System.Text.Json.Serialization;

namespace PetNMA.Shared.Runs;

/// <summary>One failure of one machine, keyed by its id. A machine is down until its last fault ends.</summary>
/// <param name="Repair">As drawn or given, cut short by an early repair, and null while unknown.</param>
public sealed record Fault(
    int Id,
    string Machine,
    double At,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.Never)] double? Repair);

/// <summary>Work that a fault destroyed, keyed by that fault's id, the job and the index. Only a fault on a load destroys several.</summary>
public sealed record LostAttempt(int Fault, string Job, int Index, string Machine, double Start, double End);

/// <summary>Breaks a machine. Without a repair time, one is drawn from the run's log-normal model.</summary>
/// <param name="UntilRepaired">It stays down until it is reported repaired, and the repair time is only an estimate.</param>
public sealed record FaultRequest(string Machine, double? Repair = null, bool UntilRepaired = false);

/// <summary>Says that a machine is back now.</summary>
public sealed record RepairRequest(string Machine);
