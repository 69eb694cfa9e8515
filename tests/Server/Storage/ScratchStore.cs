using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;

namespace PetNMA.Server.Tests.Storage;

/// <summary>A real SQLite store in a scratch folder, with no server around it.</summary>
internal sealed class ScratchStore : IDisposable
{
    private readonly ScratchFolder folder = new();

    public ScratchStore()
    {
        Database = SqliteDatabase.Open(DataFolder.Open(folder.Path));
        Writer = new StoreWriter(Database, Wall, NullLogger<StoreWriter>.Instance);
        (Runs, Journal) = (new RunStore(Writer), new JournalReader(Database));
    }

    public FakeTimeProvider Wall { get; } = new();

    public SqliteDatabase Database { get; }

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
