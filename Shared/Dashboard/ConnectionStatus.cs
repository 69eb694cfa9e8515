namespace PetNMA.Shared.Dashboard;

/// <summary>How one connection to another system is doing. It holds no password or secret.</summary>
/// <param name="Kind">Such as "MQTT".</param>
/// <param name="Target">The other end.</param>
public sealed record ConnectionStatus(string Kind, string Target, bool IsHealthy)
{
    /// <summary>Counts and the like, in the order in which they are shown.</summary>
    public IReadOnlyList<KeyValuePair<string, string>> Facts { get; init; } = [];

    /// <summary>The latest ones, newest first.</summary>
    public IReadOnlyList<ConnectionError> Errors { get; init; } = [];
}

public sealed record ConnectionError(DateTimeOffset At, string Message);
