namespace PetNMA.Shared;

/// <summary>Input or a command that was turned down, and changed nothing. The message is for the user.</summary>
public sealed class RefusalException : Exception
{
    public RefusalException(Refusal reason, string message)
        : base(message)
    {
        Reason = reason;
        Problems = [message];
    }

    /// <summary>Bad input with all its faults, each naming its place and its cause.</summary>
    public RefusalException(IReadOnlyList<string> problems)
        : base(string.Join('\n', problems))
    {
        Reason = Refusal.BadInput;
        Problems = problems;
    }

    public Refusal Reason { get; }

    public IReadOnlyList<string> Problems { get; }
}

public enum Refusal
{
    BadInput,
    NotFound,
    NotSignedIn,

    /// <summary>The run's state does not allow it.</summary>
    Conflict,
    TooLarge,

    /// <summary>A limit on load was reached; it may work later.</summary>
    Busy,

    /// <summary>Nothing can be stored for now; it may work later.</summary>
    Unavailable,
}
