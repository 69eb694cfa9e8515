namespace PetNMA.Shared.Shops;

/// <summary>What a user says about a shop's file, where the file itself leaves a doubt.</summary>
public sealed record ReadOptions
{
    /// <summary>Null lets the content tell.</summary>
    public string? Format { get; init; }

    /// <summary>One shop out of a file of several, by name or by its place from 1.</summary>
    public string? Instance { get; init; }

    /// <summary>The date and clock time of time 0, such as <c>2026-03-02T06:00</c>.</summary>
    public string? Start { get; init; }

    /// <summary>An IANA name, such as <c>Europe/Berlin</c>.</summary>
    public string? TimeZone { get; init; }

    /// <summary>Of a sheet's dates: <c>dmy</c>, <c>mdy</c> or <c>ymd</c>.</summary>
    public string? DateOrder { get; init; }

    /// <summary>Of times for which the file names none: <c>s</c>, <c>min</c> or <c>h</c>.</summary>
    public string? TimeUnit { get; init; }

    /// <summary>A sheet's heading to the field that its column holds, such as <c>Prio</c> to <c>weight</c>.</summary>
    public IReadOnlyDictionary<string, string>? Columns { get; init; }
}

/// <summary>What a sheet's column was taken as.</summary>
/// <param name="Field">Null for a column that was passed over.</param>
public sealed record ColumnUse(string Heading, string? Field, string? Unit = null);
