namespace PetNMA.Server.Storage.Database;

// Simulated times are ticks, wall times are Unix milliseconds, and every byte array is written by StoredJson.

/// <summary>A run, and how far its journal has come.</summary>
internal sealed class RunRow
{
    /// <summary>The sequence of a run that is being imported or deleted, which no reader sees.</summary>
    public const long Hidden = 0;

    public required string Id { get; init; }

    public long CreatedAt { get; init; }

    /// <summary>Runs that share one clock name the first of them here.</summary>
    public string? Race { get; init; }

    /// <summary>A write names the sequence that it follows, so two owners can never fork a run's history.</summary>
    public long Sequence { get; set; }

    public long Lap { get; set; }

    public long Time { get; set; }

    public long WallTime { get; set; }

    /// <summary>In a cluster, goes up each time a server takes the run over.</summary>
    public long Owner { get; set; }

    /// <summary>The events up to this one came from a file, and are news to nobody.</summary>
    public long ImportedThrough { get; init; }
}

/// <summary>Apart from the run's row, which is rewritten every second.</summary>
internal sealed class OriginRow
{
    public required string RunId { get; init; }

    public required byte[] Origin { get; init; }
}

/// <summary>Consecutive events, and the inputs that caused them.</summary>
internal sealed class EntryRow
{
    public required string RunId { get; init; }

    /// <summary>Of its last event.</summary>
    public long Sequence { get; init; }

    /// <summary>Of the commit that brought it.</summary>
    public long WallTime { get; init; }

    public byte[]? Inputs { get; init; }

    public required byte[] Events { get; init; }
}

internal sealed class CheckpointRow
{
    public required string RunId { get; init; }

    public long Sequence { get; init; }

    public long Lap { get; init; }

    public long Time { get; init; }

    public required byte[] State { get; init; }
}

/// <summary>Lets a timeline mark the faults without reading the journal.</summary>
internal sealed class FaultRow
{
    public required string RunId { get; init; }

    public long Sequence { get; init; }

    public long Time { get; init; }

    public required string Machine { get; init; }
}

internal sealed class KeyRow
{
    public required string RunId { get; init; }

    public long Sequence { get; init; }

    public required byte[] Answer { get; init; }
}

/// <summary>Written and deleted again, to learn whether the store takes writes.</summary>
internal sealed class ProbeRow
{
    public required string Id { get; init; }

    public required byte[] Ballast { get; init; }
}

/// <summary>Written within each commit to a database server, to learn what became of one whose answer was lost.</summary>
internal sealed class ReceiptRow
{
    public required string Writer { get; init; }

    public long Number { get; init; }
}

/// <summary>A value that all servers of one store share: a key, or a choice that holds for them all.</summary>
internal sealed class SecretRow
{
    /// <summary>Its value is the id of the run or race that <c>/display</c> shows.</summary>
    public const string OnDisplay = "display";

    public required string Name { get; init; }

    public required string Value { get; init; }
}

/// <summary>A webhook that the store has met. Runs that came after it are sent from their start.</summary>
internal sealed class WebhookRow
{
    public required string Name { get; init; }
}

/// <summary>The last event of a run that a webhook is done with.</summary>
internal sealed class WebhookCursorRow
{
    public required string RunId { get; init; }

    public required string Webhook { get; init; }

    public long Sequence { get; init; }

    /// <summary>The jobs that counted as late after that event. Null until the webhook has read the run.</summary>
    public byte[]? LateJobs { get; init; }
}

/// <summary>A study, and how far it has come.</summary>
internal sealed class StudyRow
{
    public required string Id { get; init; }

    /// <summary>Counts up and is unique, so of two servers that start a study at once, one must look at the limits again.</summary>
    public long Number { get; init; }

    public long CreatedAt { get; init; }

    /// <summary>The name of a <see cref="Shared.Studies.StudyState"/>.</summary>
    public required string State { get; init; }

    /// <summary>A write names the count that it follows, so no replication is stored twice.</summary>
    public int Played { get; init; }

    /// <summary>What a list shows of it.</summary>
    public required byte[] Heading { get; init; }

    public required byte[] Description { get; init; }
}

/// <summary>The replications of a study that one write brought.</summary>
internal sealed class StudyPartRow
{
    public required string StudyId { get; init; }

    /// <summary>With this part.</summary>
    public int Played { get; init; }

    public required byte[] Outcomes { get; init; }
}
