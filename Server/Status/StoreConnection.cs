using System.Globalization;
using PetNMA.Server.Clock;
using PetNMA.Server.Observability;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Shared.Dashboard;

namespace PetNMA.Server.Status;

internal sealed class StoreConnection(DataFolder data, IStoreDatabase database, StoreWriter writer, RunLoops loops) : IConnectionHealth
{
    public IEnumerable<ConnectionStatus> Report()
    {
        var bytes = new[] { data.DatabaseFile, $"{data.DatabaseFile}-wal" }.Select(path => new FileInfo(path)).Where(file => file.Exists).Sum(file => file.Length);
        yield return new ConnectionStatus("Store", (database as IRemoteDatabase)?.Target ?? data.DatabaseFile, writer.Trouble is null)
        {
            Facts =
            [
                database is IRemoteDatabase ? new("Kept in", "PostgreSQL") : new("Size", string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:N1} MB")),
                StatusFact.Count("Damaged runs", loops.Damaged),
            ],
            Errors = writer.LastTrouble is { } error ? [error] : [],
        };
    }
}
