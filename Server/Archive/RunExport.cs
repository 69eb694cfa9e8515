using System.IO.Compression;
using System.Text.Json;
using PetNMA.Server.Storage;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Archive;

/// <summary>
/// A stored run up to the head that it has now, as one file. Stored history never changes, so it is read in short pages,
/// and a slow download holds no transaction open.
/// </summary>
internal sealed class RunExport
{
    private const int BytesPerWrite = 64 * 1024;

    private readonly JournalReader journal;
    private readonly Checkpoint? opening;
    private readonly StoredRun run;

    public RunExport(JournalReader journal, string id)
    {
        this.journal = journal;
        opening = journal.Beginning(id).IsTrimmed ? journal.OldestCheckpoint(id) : null;
        run = journal.Run(id);
    }

    /// <exception cref="InvalidDataException">The history is damaged, or was trimmed or deleted ahead of the export.</exception>
    public async Task WriteAsync(Stream file, CancellationToken cancellation)
    {
        await using var gzip = new GZipStream(file, CompressionLevel.Optimal, leaveOpen: true);
        using var text = new MemoryStream();
        foreach (var line in Lines())
        {
            JsonSerializer.Serialize(text, line, StoredJson.Options);
            text.WriteByte((byte)'\n');
            if (text.Length >= BytesPerWrite || line.End is not null)
            {
                await gzip.WriteAsync(text.GetBuffer().AsMemory(0, (int)text.Length), cancellation);
                text.SetLength(0);
            }
        }
    }

    private static InvalidDataException Gap(long sequence) => new($"Its history is missing at event {sequence}.");

    private IEnumerable<RunFileLine> Lines()
    {
        yield return new() { Format = $"{RunFileLine.FormatFamily}{RunFileLine.FormatVersion}" };
        yield return new() { Origin = run.Origin };
        if (opening is not null)
        {
            yield return new() { Checkpoint = opening };
        }

        var (sequence, head) = (opening?.Run.Sequence ?? 0, run.Head);
        foreach (var (entry, checkpoint) in journal.History(run.Id, sequence, head.Sequence))
        {
            var inputs = new Queue<TakenInput>(entry.Inputs);
            foreach (var happening in entry.Events)
            {
                if (inputs.TryPeek(out var input) && input.After == sequence)
                {
                    yield return new() { Input = inputs.Dequeue() };
                }

                var begun = happening.Kind == EventKind.Created ? (checkpoint ?? throw Gap(sequence + 1)).Run : null;
                yield return happening.Sequence == ++sequence
                    ? new() { Event = happening, Seed = begun?.Seed, Edition = begun?.Rescheduling.Edition }
                    : throw Gap(sequence);
            }

            // One that was taken since the export began may have the head's sequence and a later time.
            if (checkpoint is not null && (sequence < head.Sequence || checkpoint.Run.Now <= head.Time))
            {
                yield return new() { Checkpoint = checkpoint };
            }
        }

        yield return sequence == head.Sequence ? new() { End = new(sequence, head.Time) } : throw Gap(sequence + 1);
    }
}
