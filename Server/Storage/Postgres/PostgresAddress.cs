using Npgsql;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>A connection string that has been checked, and the messages about it, none of which holds the password.</summary>
internal sealed class PostgresAddress
{
    private readonly NpgsqlConnectionStringBuilder parts;
    private readonly string place;

    public PostgresAddress(PostgresSettings settings)
    {
        place = settings.Place;
        parts = Parse(settings.ConnectionString) ?? throw InputErrors.Only(
            place, "is not an Npgsql connection string such as Host=localhost;Database=petnma;Username=petnma;Password=... Put a value that holds ; in single quotes.");
        parts.ApplicationName ??= "PetNMA Live";
    }

    public string Pooled => parts.ConnectionString;

    /// <summary>For a session whose locks must end when it is closed.</summary>
    public string Unpooled => new NpgsqlConnectionStringBuilder(Pooled) { Pooling = false }.ConnectionString;

    public string Target => $"{UserText.Quote(parts.Database ?? parts.Username)} at {UserText.Printable(parts.Host)}, port {parts.Port}";

    public RefusalException Refuse(string cause) => InputErrors.Only(place, $"the database {Target}, {cause}");

    public RefusalException Refuse(Exception failure) => Refuse(failure.GetBaseException() switch
    {
        PostgresException { SqlState: PostgresErrorCodes.InvalidCatalogName } => "does not exist. Make it with createdb; the server then makes its tables.",
        PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } => "refuses this user name or password.",
        PostgresException refused => $"cannot be used: {refused.MessageText}",
        var cause => $"cannot be reached: {cause.Message}",
    });

    // The parser's own messages quote the text. So would later ones, if a wrong separator left the password inside another value.
    private static NpgsqlConnectionStringBuilder? Parse(string text)
    {
        try
        {
            var parts = new NpgsqlConnectionStringBuilder(text);
            string?[] shown = [parts.Host, parts.Database, parts.Username, parts.SearchPath];
            return string.IsNullOrWhiteSpace(parts.Host) || parts.Host.Contains("://", StringComparison.Ordinal) || shown.Any(value => value?.Contains('=', StringComparison.Ordinal) == true) ? null : parts;
        }
        catch (Exception failure) when (failure is ArgumentException or FormatException or OverflowException or KeyNotFoundException)
        {
            return null;
        }
    }
}
