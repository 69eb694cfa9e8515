using System.Reflection;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage.Database;

namespace PetNMA.Server.Storage.Postgres;

/// <summary>Copies one store into an empty one, in a single transaction.</summary>
internal sealed class StoreCopy(StoreContext source, StoreContext target, CancellationToken cancellation)
{
    // A row may be a large shop's whole state.
    private const int RowsPerSlice = 100;

    /// <summary>Gives the number of rows.</summary>
    public long CopyAll()
    {
        using var transaction = target.Database.BeginTransaction();

        // From the model, so that no table can be forgotten. Those that others point to go first.
        var rows = source.Model.GetEntityTypes().Where(table => table.ClrType != typeof(ProbeRow) && table.ClrType != typeof(ReceiptRow))
            .OrderBy(table => table.GetForeignKeys().Count())
            .Select(table => typeof(StoreCopy).GetMethod(nameof(CopyTable), BindingFlags.Instance | BindingFlags.NonPublic)!.MakeGenericMethod(table.ClrType))
            .Sum(copy => copy.CreateDelegate<Func<long>>(this)());
        transaction.Commit();
        return rows;
    }

    private long CopyTable<TRow>()
        where TRow : class
    {
        var rows = 0L;
        foreach (var slice in source.Set<TRow>().AsEnumerable().Chunk(RowsPerSlice))
        {
            cancellation.ThrowIfCancellationRequested();
            target.Set<TRow>().AddRange(slice);
            rows += target.SaveChanges();
            target.ChangeTracker.Clear();
        }

        return rows;
    }
}
