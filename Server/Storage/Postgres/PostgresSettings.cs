using System.Runtime.CompilerServices;
using PetNMA.Server.Settings;
using PetNMA.Server.Storage.Database;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>Which PostgreSQL holds the store. Not a record, whose text would show the password.</summary>
/// <param name="isShared">The servers of a cluster share the database; any other holds it alone.</param>
/// <param name="place">Where the connection string was given, for messages.</param>
internal sealed class PostgresSettings(string connectionString, bool isShared, string place = "PetNMA:Storage:Postgres")
{
    public string ConnectionString => connectionString;

    public bool IsShared => isShared;

    public string Place => place;

    public static PostgresSettings? From(SettingsReader read) =>
        read.Text("Storage:Postgres") is { } text ? new PostgresSettings(text, isShared: read.Text("Cluster:Redis") is not null) : null;

    /// <summary>Npgsql is loaded with this call, and not before.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    public IStoreDatabase Open() => PostgresDatabase.Open(this);
}
