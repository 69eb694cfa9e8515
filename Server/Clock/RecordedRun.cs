using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Commands;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Server.Clock;

/// <summary>A run whose inputs, events and checkpoints are written down, so that it can be taken up again and replayed.</summary>
internal sealed class RecordedRun
{
    private readonly SearchResult firstPlan;
    private readonly RunPublisher publisher;
    private readonly JournalDraft draft;
    private long lap;
    private long lastCheckpoint;

    /// <summary>A new run.</summary>
    public RecordedRun(RunSetup setup, SearchResult firstPlan, RunPublisher publisher, string? by = null)
    {
        (Original, this.firstPlan, this.publisher) = (setup, firstPlan, publisher);
        draft = new JournalDraft(publisher.RunId, stored: null);
        Run = Begin(setup, lastSequence: 0, by);
    }

    /// <summary>A stored run, from its head.</summary>
    public RecordedRun(PastRun past, RunPublisher publisher)
    {
        past.GoToHead();
        (Original, firstPlan, this.publisher) = (past.Setup, past.Stored.Origin.FirstPlan, publisher);
        draft = new JournalDraft(publisher.RunId, past.Stored.Head);
        (lap, lastCheckpoint) = (past.Stored.Head.Lap, past.CheckpointSequence);
        Run = past.Run.Copy(Record);
        publisher.Show(Run, firstPlan.Elapsed, past.Recent);

        // Otherwise a server that keeps crashing would replay a longer stretch each time.
        Checkpoint();
    }

    /// <summary>What it was created with.</summary>
    public RunSetup Original { get; }

    /// <summary>To read. A change that went past this class would be missing from the journal.</summary>
    public Run Run { get; private set; }

    public bool HasEventsToStore => draft.HasEvents;

    public Fault? Take(SimTime at, RunCommand input)
    {
        var taken = new TakenInput(Run.Sequence, Run.Now, at, input);
        try
        {
            return Run.Take(at, input);
        }
        catch (RefusalException) when (Run.Sequence != taken.After)
        {
            // It has still let happen what was due at its instant.
            taken = taken with { Refused = true };
            throw;
        }
        finally
        {
            if (Run.Sequence != taken.After)
            {
                // A run that waits takes an input where it stands, whatever instant was named.
                draft.Add(taken with { At = Run.Now }, Run.Shop.Operations.Length);
                CheckpointIfDue();
            }
        }
    }

    public void AdvanceTo(SimTime instant)
    {
        Run.AdvanceTo(instant);
        CheckpointIfDue();
    }

    public void Restart(RunSetup setup, string? by) => Run = Begin(setup, Run.Sequence, by);

    public void Remember(KeyedFault answer) => draft.Add(Run.Sequence, answer);

    public void Checkpoint() => Checkpoint(Run);

    /// <param name="wallTime">When the clock showed the run's time.</param>
    public Commit? TakeCommit(DateTimeOffset wallTime, bool withCheckpoint = false)
    {
        if (withCheckpoint)
        {
            Checkpoint();
        }

        return draft.Take(new RunHead(Run.Sequence, lap, Run.Now, wallTime));
    }

    private Run Begin(RunSetup setup, long lastSequence, string? by)
    {
        lap = lastSequence + 1;
        var begun = new Run(setup, firstPlan.Schedule, Record, lastSequence, by);
        publisher.Show(begun, firstPlan.Elapsed);
        Checkpoint(begun);
        return begun;
    }

    private void Record(RunEvent happening)
    {
        draft.Add(happening);
        publisher.Record(happening);
    }

    private void CheckpointIfDue()
    {
        if (draft.NeedsCheckpoint(Run.Shop.Operations.Length))
        {
            Checkpoint();
        }
    }

    private void Checkpoint(Run run)
    {
        if (run.Sequence > lastCheckpoint)
        {
            lastCheckpoint = run.Sequence;
            draft.Add(new Checkpoint(lap, run.Save(), publisher.Recent));
        }
    }
}
