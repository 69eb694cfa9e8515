using System.Text.Json.Serialization;

namespace PetNMA.Shared.Shops;

/// <summary>A shop as the <c>petnma-shop/1</c> format writes it. Nothing here is validated yet.</summary>
public sealed record ShopDocument
{
    public string Format { get; init; } = "petnma-shop/1";

    public string? Name { get; init; }

    /// <summary><c>s</c>, <c>min</c> or <c>h</c>.</summary>
    public string TimeUnit { get; init; } = "min";

    public required IReadOnlyList<MachineDocument> Machines { get; init; }

    public required IReadOnlyList<JobDocument> Jobs { get; init; }

    /// <summary>The date and clock time of time 0, such as <c>2026-03-02T06:00</c>.</summary>
    public string? Start { get; init; }

    /// <summary>An IANA name, such as <c>Europe/Berlin</c>. UTC by default.</summary>
    public string? TimeZone { get; init; }

    /// <summary>For every machine that has none of its own. They need a start.</summary>
    public IReadOnlyList<ShiftDocument>? Shifts { get; init; }

    /// <summary>Of all machines.</summary>
    public IReadOnlyList<StopDocument>? Stops { get; init; }

    public IReadOnlyList<SetupDocument>? Setups { get; init; }

    public IReadOnlyList<TransportDocument>? Transport { get; init; }

    /// <summary><c>restart</c>, which is the default, or <c>resume</c>.</summary>
    public string? Interrupted { get; init; }

    /// <summary>The standard deviation of real processing times, as a share of the planned ones.</summary>
    public double? Variation { get; init; }

    /// <summary>Dates such as <c>2026-04-03</c>. Shifts that begin on them do not happen.</summary>
    public IReadOnlyList<string>? Holidays { get; init; }

    /// <summary>Windows in which all machines are open and all workers present, beside their shifts.</summary>
    public IReadOnlyList<StopDocument>? Overtime { get; init; }

    public IReadOnlyList<WorkerDocument>? Workers { get; init; }

    public IReadOnlyList<ToolDocument>? Tools { get; init; }
}

public sealed record MachineDocument
{
    public required string Id { get; init; }

    public string? Station { get; init; }

    /// <summary>What it is set up for at time 0.</summary>
    public string? Family { get; init; }

    /// <summary>In place of the shop's.</summary>
    public IReadOnlyList<ShiftDocument>? Shifts { get; init; }

    /// <summary>Beside the shop's.</summary>
    public IReadOnlyList<StopDocument>? Stops { get; init; }

    public FailuresDocument? Failures { get; init; }

    /// <summary>Windows that are open beside the shifts.</summary>
    public IReadOnlyList<StopDocument>? Overtime { get; init; }

    /// <summary><c>always</c>, <c>setup</c> or <c>never</c>. The default is <c>always</c> if a worker lists it.</summary>
    public string? Attended { get; init; }

    /// <summary>Operations of one family share a load up to this size.</summary>
    public double? Batch { get; init; }

    /// <summary>It does any number of operations at once: a supplier, a drying rack.</summary>
    public bool? Unlimited { get; init; }
}

public sealed record JobDocument
{
    public required string Id { get; init; }

    public double Release { get; init; }

    /// <summary>Null for a job that is never late.</summary>
    public double? Due { get; init; }

    public double Weight { get; init; } = 1;

    /// <summary>Of each operation that names none.</summary>
    public string? Family { get; init; }

    /// <summary>Pieces; 1 by default.</summary>
    public int? Quantity { get; init; }

    public string? Part { get; init; }

    public string? Customer { get; init; }

    public required IReadOnlyList<OperationDocument> Operations { get; init; }
}

/// <summary>Either a station with one duration, or a duration for each eligible machine.</summary>
public sealed record OperationDocument
{
    /// <summary>A label, such as <c>10</c>.</summary>
    public string? Step { get; init; }

    public string? Name { get; init; }

    public string? Station { get; init; }

    public double? Duration { get; init; }

    /// <summary>At a station, the time for each piece that is left, beside the duration.</summary>
    public double? PerPiece { get; init; }

    /// <summary>Its own setup time, in place of the shop's. It is dropped only after work of the same family.</summary>
    public double? Setup { get; init; }

    public string? Family { get; init; }

    /// <summary>Every machine that can do it, with its duration there.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, double>? Machines { get; init; }

    /// <summary>For some of <see cref="Machines"/>, what holds there beside the duration. JSON has both under <c>machines</c>.</summary>
    [JsonIgnore]
    public IReadOnlyDictionary<string, ModeDocument>? Modes { get; init; }

    /// <summary>Time around the clock after its end, before the next operation's trip or start: cooling, curing.</summary>
    public double? Wait { get; init; }

    /// <summary>The indices of earlier operations of its job that must end first. By default the one before it.</summary>
    public IReadOnlyList<int>? After { get; init; }

    /// <summary>The jobs that must be complete first.</summary>
    public IReadOnlyList<string>? Needs { get; init; }

    /// <summary>Its own earliest start.</summary>
    public double? Release { get; init; }

    /// <summary>So many of each are held from the start of its setup to its end.</summary>
    public IReadOnlyDictionary<string, int>? Tools { get; init; }

    /// <summary>What it takes up of a load; 1 by default.</summary>
    public double? Size { get; init; }

    /// <summary>It ended before time 0, and is in no plan.</summary>
    public bool? Finished { get; init; }

    public int? PiecesDone { get; init; }

    /// <summary>The machine on which it is under way at time 0.</summary>
    public string? RunningOn { get; init; }

    /// <summary>Every machine that can do it, with its duration there, or with an object of duration, perPiece, setup and workers.</summary>
    [JsonInclude]
    [JsonPropertyName("machines")]
    internal IReadOnlyDictionary<string, MachineEntry>? Entries
    {
        get => Machines?.ToDictionary(time => time.Key, time => new MachineEntry(time.Value, Modes?.GetValueOrDefault(time.Key)));
        init
        {
            Machines = value?.ToDictionary(entry => entry.Key, entry => entry.Value.Duration);
            var modes = value?.Where(entry => entry.Value.Mode is not null).ToDictionary(entry => entry.Key, entry => entry.Value.Mode!);
            Modes = modes is { Count: > 0 } ? modes : null;
        }
    }
}
