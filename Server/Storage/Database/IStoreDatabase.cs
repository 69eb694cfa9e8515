namespace PetNMA.Server.Storage.Database;

/// <summary>All that differs between SQLite and PostgreSQL.</summary>
internal interface IStoreDatabase : IDisposable
{
    /// <summary>To read, on any thread.</summary>
    StoreContext Connect();

    /// <summary>For the one writer. Each commit on this connection is flushed to the disk before it returns.</summary>
    StoreContext ConnectToWrite();

    /// <summary>Why the database fails, if the cause lies outside the request itself and may pass.</summary>
    string? TroubleOf(Exception? failure);
}

/// <summary>A database across a network, where a commit can take effect although its answer never comes.</summary>
internal interface IRemoteDatabase : IStoreDatabase
{
    /// <summary>Where it is, with no password.</summary>
    string Target { get; }

    /// <summary>Numbers the transaction that is open on the writer's connection.</summary>
    void WriteReceipt();

    /// <summary>Whether the transaction that was numbered last has been committed. Waits if it is still under way.</summary>
    bool HasLastReceipt();
}
