namespace PetNMA.Server.Access;

/// <summary>A key as the settings or the key file give it. No message may quote its secret.</summary>
/// <param name="name"><c>OperatorKey</c>, <c>ViewerKey</c> or <c>Operators:NAME</c>.</param>
/// <param name="place">Where it stands, for messages.</param>
internal sealed class KeySetting(string name, string? text, string place)
{
    public const string OperatorKey = nameof(OperatorKey);
    public const string ViewerKey = nameof(ViewerKey);
    public const string Operators = nameof(Operators);

    private const int ShortestSecret = 16;
    private const int LongestName = 64;

    public string Name { get; } = name;

    public string Place { get; } = place;

    /// <summary>Empty for a key that is not set.</summary>
    public string Secret { get; } = text?.Trim() ?? "";

    public KeyHolder Holder => Name switch
    {
        OperatorKey => new KeyHolder("operator", IsOperator: true),
        ViewerKey => new KeyHolder("viewer", IsOperator: false),
        _ => new KeyHolder(Name[(Operators.Length + 1)..], IsOperator: true),
    };

    public string? Problem =>
        Secret.Length == 0 || Name == OperatorKey ? null
        : Secret.Length < ShortestSecret || !Secret.All(letter => letter is > ' ' and <= '~') ? $"a key needs {ShortestSecret} or more ASCII characters, and no spaces"
        : string.IsNullOrWhiteSpace(Holder.Name) || Holder.Name.Length > LongestName || Holder.Name.Any(char.IsControl) ? $"a name needs 1 to {LongestName} printable characters"
        : null;
}

internal sealed record KeyHolder(string Name, bool IsOperator);
