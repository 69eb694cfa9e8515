using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Storage.Postgres;
using PetNMA.Server.Tests.Storage.Postgres;

namespace PetNMA.Server.Tests.Storage;

/// <summary>A real, empty store, with no server around it.</summary>
internal sealed class ScratchStore : IDisposable
{
    private readonly ScratchFolder folder = new();

    public ScratchStore(Engine engine = Engine.Sqlite)
    {
        Database = engine == Engine.Postgres ? new PostgresSettings(PostgresServer.Shared.NewDatabase(), isShared: false).Open() : SqliteDatabase.Open(DataFolder.Open(folder.Path));
        Writer = new StoreWriter(Database, Wall, NullLogger<StoreWriter>.Instance);
        (Runs, Journal) = (new RunStore(Writer), new JournalReader(Database));
    }

    public FakeTimeProvider Wall { get; } = new();

    public IStoreDatabase Database { get; }

    public StoreWriter Writer { get; }

    public RunStore Runs { get; }

    public JournalReader Journal { get; }

    public void Dispose()
    {
        Writer.Dispose();
        Database.Dispose();
        folder.Dispose();
    }
}
