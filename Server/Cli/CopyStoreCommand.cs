using System.CommandLine;
using System.Data.Common;
using Microsoft.EntityFrameworkCore;
using PetNMA.Server.Storage;
using PetNMA.Server.Storage.Database;
using PetNMA.Server.Storage.Postgres;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Cli;

internal static class CopyStoreCommand
{
    private const string Variable = "PetNMA__Storage__Postgres";

    public static Command Create(Terminal terminal)
    {
        var data = new Option<string?>("--data") { HelpName = "DIR", Description = "The server's data folder. Default: petnma, in the user's data folder." };
        var to = new Option<string?>("--to") { HelpName = "CONNECTION", Description = $"The connection string of an empty database. Default: the environment's {Variable}." };
        var command = new Command("copy-store", "Copies the runs of a stopped server from SQLite into PostgreSQL.") { data, to };
        command.SetAction((parsed, cancellation) =>
        {
            var target = parsed.GetValue(to) is { } given ? new PostgresSettings(given, isShared: false, to.Name)
                : Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } set ? new PostgresSettings(set, isShared: false, Variable)
                : throw InputErrors.Only(to.Name, $"is needed, unless {Variable} is set");
            var folder = new DataFolder(parsed.GetValue(data) ?? DataFolder.DefaultPath);
            return Task.FromResult(terminal.Interruptibly(stop => Copy(folder, target, terminal, stop), cancellation));
        });
        return command;
    }

    private static int Copy(DataFolder folder, PostgresSettings settings, Terminal terminal, CancellationToken stop)
    {
        using var sqlite = File.Exists(folder.DatabaseFile) ? SqliteDatabase.Open(folder) : throw StoreInspection.Refuse(folder.Path, "holds no store.");
        using var postgres = settings.Open();
        using StoreContext source = sqlite.Connect(), target = postgres.ConnectToWrite();
        try
        {
            if (target.Runs.Any() || target.Secrets.Any() || target.Webhooks.Any() || target.Studies.Any())
            {
                throw InputErrors.Only(settings.Place, "a server has used this database already. Copy into an empty one.");
            }

            var rows = new StoreCopy(source, target, stop).CopyAll();
            terminal.Output.WriteLine($"Copied {rows} rows; runs: {source.Runs.Count(run => run.Sequence != RunRow.Hidden)}. Start the server with PetNMA:Storage:Postgres to use them.");
            return 0;
        }
        catch (OperationCanceledException)
        {
            terminal.Say("interrupted; nothing was copied");
            return CommandLine.Interrupted;
        }
        catch (Exception failure) when (failure is DbException or DbUpdateException || postgres.TroubleOf(failure) is not null)
        {
            throw InputErrors.Only("copy-store", $"the copy failed, and the data folder is as it was: {failure.GetBaseException().Message}");
        }
    }
}
