using PetNMA.Server.Clock;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Archive;

/// <summary>Takes an exported run into the store under a new id, in small writes. Until the last of them nobody sees it.</summary>
internal sealed class RunImport(RunHost host, RunStore store, TimeProvider wall)
{
    public static readonly TimeSpan LongestImport = TimeSpan.FromMinutes(15);

    private int underWay;

    public RunFileLimits Limits { get; init; } = new();

    public async Task<IRun> ImportAsync(Stream file, CancellationToken cancellation)
    {
        host.RequireRoom();
        if (Interlocked.Exchange(ref underWay, 1) == 1)
        {
            throw new RefusalException(Refusal.Busy, "Another run is being imported; try again when that is done.");
        }

        var (id, createdAt) = (RunHost.NewId(), DateTimeOffset.FromUnixTimeMilliseconds(wall.GetUtcNow().ToUnixTimeMilliseconds()));
        using var timeout = new CancellationTokenSource(LongestImport, wall);
        using var either = CancellationTokenSource.CreateLinkedTokenSource(cancellation, timeout.Token);
        try
        {
            // Off the caller's thread, which may be a circuit's.
            await Task.Run(() => store.AssembleAsync(id, () => ReadAsync(file, id, createdAt, either.Token)), either.Token);
            return host.Resume(new StoredLoop([id], createdAt));
        }
        catch (OperationCanceledException) when (timeout.IsCancellationRequested)
        {
            throw RunFileReader.TooLarge("minutes to import", (long)LongestImport.TotalMinutes);
        }
        finally
        {
            Volatile.Write(ref underWay, 0);
        }
    }

    // The engine trusts its input, so what a bad file makes it throw can be of any kind.
    private static T Checked<T>(RunFileReader reader, Func<T> play)
    {
        try
        {
            return play();
        }
        catch (Exception failure) when (failure is not OperationCanceledException)
        {
            throw reader.Bad(failure is InvalidDataException or RefusalException
                ? $"is not consistent. {UserText.Printable(failure.Message.Split('\n')[0])}"
                : "is not consistent. It describes a state that no run can be in.");
        }
    }

    private async Task<RunHead> ReadAsync(Stream file, string id, DateTimeOffset createdAt, CancellationToken cancellation)
    {
        await using var reader = new RunFileReader(file, Limits);
        await reader.OpenAsync(cancellation);
        var line = await reader.NextAsync(cancellation) ?? throw reader.Cut();
        var origin = line.Origin ?? throw reader.Bad("should hold the run's origin");
        var run = Checked(reader, () => new ImportReplay(id, origin, cancellation));
        await store.CreateHiddenAsync(id, origin, createdAt);
        while (line.End is null)
        {
            line = await reader.NextAsync(cancellation) ?? throw reader.Cut();
            var commit = Checked(reader, () =>
            {
                run.Follow(line);
                return run.HasEnoughToStore || line.End is not null ? run.TakeCommit(createdAt) : null;
            });
            if (commit is not null)
            {
                await store.AppendHiddenAsync(commit);
            }
        }

        // This also reaches gzip's checksum.
        if (await reader.NextAsync(cancellation) is not null)
        {
            throw reader.Bad("comes after the end of the run");
        }

        host.RequireRoom();
        return run.HeadAt(wall.GetUtcNow());
    }
}
