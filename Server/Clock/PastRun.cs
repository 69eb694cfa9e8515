using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Server.Clock;

/// <summary>
/// One reader's place in a run's stored history. It goes to the checkpoint before the place and replays from there, or
/// goes on from where it stands, so playing forward is cheap. It never touches the live run. For one thread at a time.
/// </summary>
internal sealed class PastRun
{
    private readonly JournalReader journal;
    private RecentEvents recent = new([]);
    private (Stretch Stretch, RunHead Known, Replayer Replayer, RunProjection Projection)? place;

    public PastRun(JournalReader journal, string id)
    {
        this.journal = journal;
        Stored = journal.Run(id);
        Setup = Stored.Origin.ToSetup();
    }

    /// <summary>As it was when this reader was made.</summary>
    public StoredRun Stored { get; }

    public RunSetup Setup { get; }

    public Run Run => place!.Value.Replayer.Run;

    /// <summary>Of the checkpoint that it set out from.</summary>
    public long CheckpointSequence => place!.Value.Stretch.Start.Run.Sequence;

    public long Lap => place!.Value.Stretch.Start.Lap;

    public IReadOnlyList<RunEvent> Recent => recent.List;

    public RunSnapshot Snapshot => place!.Value.Projection.Take(recent.List, Stored.Origin.FirstPlan.Elapsed);

    /// <summary>To the end of an instant of the present lap, or to the head if that is earlier.</summary>
    /// <param name="live">An answer of the live run, whose time the head may not have yet.</param>
    public void GoTo(SimTime instant, RunSnapshot? live = null)
    {
        var head = journal.Head(Stored.Id);
        instant = SimTime.Min(instant, head.Reached(live));
        if (place is not var (stretch, known, _, _) || stretch.Start.Lap != head.Lap || instant < Run.Now || instant >= stretch.NextTime || IsStale(stretch, known, head, instant))
        {
            Enter(journal.StretchAt(Stored.Id, head.Lap, instant), head, $"time: {instant}");
        }

        place!.Value.Replayer.GoTo(instant);
    }

    /// <summary>To the end of an instant of a lap that a restart has ended.</summary>
    public void GoTo(SimTime instant, long lap, (long Sequence, SimTime Time) end)
    {
        var upTo = SimTime.Min(instant, end.Time);
        if (place is not var (stretch, known, _, _) || stretch.Start.Lap != lap || known.Lap == lap || instant < Run.Now || upTo >= stretch.NextTime)
        {
            Enter(journal.StretchAt(Stored.Id, lap, upTo), journal.Head(Stored.Id), $"time: {instant}");
        }

        // Nothing is stored of how long the lap went on after its last event, but it never reached another.
        place!.Value.Replayer.GoTo(upTo);
        if (instant > upTo && (Run.IsFinished || Run.WaitsForSearch || instant >= Run.NextEventAt))
        {
            throw InputErrors.Only("time", $"{instant} lies after that lap, whose last event came at {WithClock(end.Time)}");
        }

        place.Value.Replayer.GoTo(instant);
    }

    /// <summary>To just after an event of any lap. Events that came about in one step cannot be parted.</summary>
    public void GoTo(long sequence)
    {
        var head = journal.Head(Stored.Id);
        sequence = Math.Clamp(sequence, 1, head.Sequence);
        if (place is not var (stretch, known, _, _) || sequence < Run.Sequence || sequence >= stretch.NextSequence || sequence > known.Sequence)
        {
            Enter(journal.StretchWith(Stored.Id, sequence), head, $"sequence: {sequence}");
        }

        place!.Value.Replayer.GoTo(sequence);
    }

    /// <summary>To where the run stood when it was last stored.</summary>
    public void GoToHead()
    {
        Enter(journal.StretchWith(Stored.Id, Stored.Head.Sequence + 1) ?? throw new InvalidDataException("It has no checkpoint."), Stored.Head, "Its head");
        place!.Value.Replayer.Arrive(Stored.Head.Sequence, Stored.Head.Time);
    }

    // The last stretch grows while it is read.
    private static bool IsStale(Stretch stretch, RunHead known, RunHead head, SimTime instant) =>
        stretch.NextSequence == long.MaxValue && head.Sequence != known.Sequence && instant >= known.Time;

    // The number stays, since an address takes only that.
    private string WithClock(SimTime time) => Setup.Shop.Rules.Epoch is null ? time.ToString() : $"{time} ({Setup.Shop.InstantText(time)})";

    private void Enter(Stretch? stretch, RunHead head, string wanted)
    {
        place = null;
        if (stretch is null)
        {
            var start = journal.Beginning(Stored.Id);
            throw new RefusalException(
                Refusal.NotFound,
                $"{wanted} lies before the oldest history that is kept of this run, which begins with event {start.Sequence + 1}, at time {WithClock(start.Time)}");
        }

        recent = new RecentEvents(stretch.Start.Recent);
        var replayer = new Replayer(RunCopies.Restore(Setup, stretch.Start.Run, happening => recent.Add(happening)), stretch.Inputs);
        place = (stretch, head, replayer, new RunProjection(Stored.Id, replayer.Run));
    }
}
