using System.Data;
using Microsoft.EntityFrameworkCore;

namespace PetNMA.Server.Storage.Database;

/// <summary>The writer's one connection, which is made anew after any failure. For one thread only.</summary>
internal sealed class WriterConnection(IStoreDatabase database) : IDisposable
{
    private StoreContext? store;

    /// <summary>A commit was sent and its answer lost. Nothing else may be written until the database has said what became of it.</summary>
    public bool IsInDoubt { get; private set; }

    /// <summary>Settles the doubt. False if there was none.</summary>
    public bool HasLandedAfterAll()
    {
        var hasLanded = false;
        if (IsInDoubt && database is IRemoteDatabase remote)
        {
            Use(_ => hasLanded = remote.HasLastReceipt());
            IsInDoubt = false;
        }

        return hasLanded;
    }

    /// <summary>All or none. With no changes, it only tries the connection.</summary>
    public void Commit(List<Action<StoreContext>> changes) => Use(context =>
    {
        if (changes.Count == 0)
        {
            context.Database.ExecuteSqlRaw("SELECT 1");
            return;
        }

        using var transaction = context.Database.BeginTransaction();
        changes.ForEach(change => change(context));
        context.SaveChanges();
        if (database is IRemoteDatabase remote)
        {
            remote.WriteReceipt();
            IsInDoubt = true;
        }

        transaction.Commit();
        IsInDoubt = false;
        context.ChangeTracker.Clear();
    });

    public void Dispose() => store?.Dispose();

    private void Use(Action<StoreContext> work)
    {
        store ??= database.ConnectToWrite();
        try
        {
            work(store);
        }
        catch (Exception failure)
        {
            var isLost = database is IRemoteDatabase && store.Database.GetDbConnection().State != ConnectionState.Open;

            // After a failure, neither the connection nor what the context tracks can be trusted.
            store.Dispose();
            store = null;

            // A driver whose connection has broken may throw anything, and that is not the fault of the write.
            if (isLost && database.TroubleOf(failure) is null)
            {
                throw new ConnectionLostException(failure);
            }

            throw;
        }
    }
}

internal sealed class ConnectionLostException(Exception cause) : Exception("The connection to the database was lost.", cause);
