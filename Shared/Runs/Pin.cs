namespace PetNMA.Shared.Runs;

/// <summary>Either holds one operation on a machine, or keeps all that starts before an instant as it is planned.</summary>
public sealed record Pin
{
    public string? Job { get; init; }

    public int? Index { get; init; }

    public string? Machine { get; init; }

    public double? Until { get; init; }
}
