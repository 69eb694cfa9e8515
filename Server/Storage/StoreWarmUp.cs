using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Storage.Format;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Storage;

/// <summary>Compiling EF Core and the JSON contracts is most of a start, so spare cores do it while the host is put together.</summary>
internal static class StoreWarmUp
{
    /// <summary>Touches no file. Nobody waits for it: what is not ready yet is compiled by whoever needs it first.</summary>
    public static void Begin()
    {
        _ = Task.Run(CompileDatabase);
        _ = Task.Run(() => StoredJson.Prepare(
            typeof(RunOrigin), typeof(Checkpoint), typeof(RunRecord), typeof(ResultRecord), typeof(InputRecord), typeof(IReadOnlyList<RunEvent>)));
    }

    private static void CompileDatabase()
    {
        using var store = new StoreContext(SqliteDatabase.OptionsFor("Data Source=:memory:"));
        _ = store.Runs.Where(run => run.Sequence > 0).OrderBy(run => run.Sequence).ToQueryString();
        store.Attach(new RunRow { Id = "" }).Entity.Sequence++;
        store.ChangeTracker.DetectChanges();
    }
}
