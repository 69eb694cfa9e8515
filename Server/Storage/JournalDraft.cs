using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;

namespace PetNMA.Server.Storage;

/// <summary>What a run has done since its last commit. Only the run's loop calls it.</summary>
/// <param name="stored">Null for a run that the store does not know yet.</param>
internal sealed class JournalDraft(string runId, RunHead? stored)
{
    // A replay goes through one stretch between checkpoints, so this bounds its time.
    private const int EventsPerStretch = 1000;
    private const int OperationsWorthAnEvent = 25;

    private List<JournalEntry> entries = [];
    private List<Checkpoint> checkpoints = [];
    private List<(long, KeyedFault)> keys = [];
    private List<RunEvent> events = [];
    private List<TakenInput> inputs = [];
    private long weight;

    public bool HasEvents => events.Count > 0 || entries.Count > 0;

    /// <summary>A large shop's checkpoint is large too, so it waits for at least as much journal.</summary>
    public bool NeedsCheckpoint(int operations) => weight >= Math.Max(EventsPerStretch, operations / 4);

    public void Add(RunEvent happening)
    {
        events.Add(happening);
        weight++;
    }

    /// <param name="operations">The size of the plan, which the input had to go through.</param>
    public void Add(TakenInput input, int operations)
    {
        inputs.Add(input);
        weight += operations / OperationsWorthAnEvent;
    }

    public void Add(Checkpoint checkpoint)
    {
        CloseEntry();
        checkpoints.Add(checkpoint);
        weight = 0;
    }

    public void Add(long sequence, KeyedFault answer) => keys.Add((sequence, answer));

    /// <summary>Null if the store has it all already.</summary>
    public Commit? Take(RunHead head)
    {
        CloseEntry();
        if (entries.Count + checkpoints.Count == 0 && head.Time == stored?.Time)
        {
            return null;
        }

        var commit = new Commit(runId, stored?.Sequence ?? 0, head, entries, checkpoints, keys);
        (stored, entries, checkpoints, keys) = (head, [], [], []);
        return commit;
    }

    private void CloseEntry()
    {
        if (events.Count > 0)
        {
            entries.Add(new JournalEntry(events, inputs));
            (events, inputs) = ([], []);
        }
    }
}
