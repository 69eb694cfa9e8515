using System.Text.Json;
using PetNMA.Server.Clock;
using PetNMA.Server.Feed;
using PetNMA.Server.Storage;
using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Simulation;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Scheduling;
using static PetNMA.Server.Archive.ImportChecks;

namespace PetNMA.Server.Archive;

/// <summary>
/// Plays an imported run again from its inputs, and requires each event that the file lists. What is stored comes from this
/// run and not from the file, so every stored state is one that the engine has reached and left again.
/// </summary>
internal sealed class ImportReplay
{
    // Events, and the operations that they list.
    private const int WeightPerCommit = 5000;
    private const int MostWeightOfOneStep = 2_000_000;

    private readonly string id;
    private readonly RunOrigin origin;
    private readonly RunSetup setup;
    private readonly JournalDraft draft;
    private readonly CancellationToken cancellation;
    private readonly Queue<RunEvent> unmatched = [];
    private RecentEvents recent = new([]);
    private Run? run;
    private long lap;
    private long lastCheckpoint;
    private long weight;

    public ImportReplay(string id, RunOrigin origin, CancellationToken cancellation)
    {
        (this.id, this.origin, this.cancellation) = (id, origin, cancellation);
        (setup, draft) = (origin.ToSetup(), new JournalDraft(id, stored: null));
        RequireSound(origin.FirstPlan.Schedule);
        Require(origin.FirstPlan.Schedule.Slots.Length == setup.Shop.Operations.Length, "The first plan is not of this shop.");
        Planner.FireThroughNet(setup.FirstSearch.Problem, origin.FirstPlan.Schedule);
    }

    public bool HasEnoughToStore => weight >= WeightPerCommit && unmatched.Count == 0;

    private Run Run => run ?? throw new InvalidDataException("The history does not begin with a lap or a checkpoint.");

    public void Follow(RunFileLine line)
    {
        switch (line)
        {
            case { Event: { } happening }:
                Match(happening, line);
                break;
            case { Input: { } input }:
                Take(input);
                break;
            case { Checkpoint: { } opening } when run is null:
                Open(opening);
                break;
            case { Checkpoint: { } passed }:
                Arrive(passed.Run.Sequence, passed.Run.Now);
                Require(passed.Lap == lap && passed.Run.Plan.Slots.AsSpan().SequenceEqual(Run.Plan.Slots.AsSpan()), "The checkpoint does not fit the history before it.");
                break;
            case { End: var (sequence, time) }:
                Arrive(sequence, time);
                RequireShowable();
                Checkpoint();
                break;
            default:
                throw new InvalidDataException("It holds no event, input, checkpoint or end.");
        }

        if (unmatched.Count == 0 && draft.NeedsCheckpoint(Run.Shop.Operations.Length))
        {
            Checkpoint();
        }
    }

    public RunHead HeadAt(DateTimeOffset now) => new(Run.Sequence, lap, Run.Now, now);

    public Commit? TakeCommit(DateTimeOffset now)
    {
        weight = 0;
        return draft.Take(HeadAt(now));
    }

    // A later release may word a refusal otherwise, and must still take the file.
    private static RunEvent Light(RunEvent happening) =>
        happening with { Operations = null, Order = null, Refused = happening.Refused is { } refused ? refused with { Reason = "", Advice = "" } : null };

    private void Match(RunEvent listed, RunFileLine line)
    {
        if (unmatched.Count == 0 && listed.Kind == EventKind.Created)
        {
            Begin(listed, line.Seed ?? throw new InvalidDataException("The lap has no seed."), line.Edition ?? RulesEdition.First);
        }
        else if (unmatched.Count == 0)
        {
            new Replayer(Run, []).GoTo(Run.Sequence + 1);
        }

        var played = unmatched.Dequeue();
        Require(
            Light(played) == Light(listed) && played.Operations?.Count == listed.Operations?.Count,
            $"Event {listed.Sequence} does not follow from the history before it, which leads to event {played.Sequence}, of the kind {played.Kind}.");
    }

    private void Begin(RunEvent created, long seed, RulesEdition edition)
    {
        RequireName(created.By);
        lap = (run?.Sequence ?? 0) + 1;
        var again = setup.Again(seed, RunClock.Checked(created.Clock!), FailureModel.For(setup.Shop, created.Failures!));
        run = new Run(again with { Edition = edition }, origin.FirstPlan.Schedule, Record, lap - 1, created.By);
        Checkpoint();
    }

    private void Take(TakenInput input)
    {
        Require(unmatched.Count == 0 && input.After == Run.Sequence, $"The input belongs after event {input.After}.");
        RequireSound(input);
        new Replayer(Run, [input]).GoTo(input.After + 1);
        draft.Add(input, Run.Shop.Operations.Length);
    }

    private void Open(Checkpoint opening)
    {
        RequireSound(opening, setup);
        (lap, recent) = (opening.Lap, new RecentEvents(opening.Recent));
        run = RunCopies.Restore(setup, opening.Run, Record);
        RequireFeasible(run);
        RequireShowable();
        Checkpoint();
    }

    private void Arrive(long sequence, SimTime now)
    {
        Require(unmatched.Count == 0 && sequence == Run.Sequence, $"It belongs after event {sequence}.");
        RequireInstant(now);
        new Replayer(Run, []).Arrive(sequence, now);
    }

    private void RequireShowable() =>
        JsonSerializer.Serialize(Stream.Null, new RunProjection(id, Run).Take(recent.List, origin.FirstPlan.Elapsed), WireJson.Options);

    private void Record(RunEvent happening)
    {
        cancellation.ThrowIfCancellationRequested();
        weight += 1 + (happening.Operations?.Count ?? 0);
        Require(weight <= MostWeightOfOneStep, "It sets off more events than one step may.");
        unmatched.Enqueue(happening);
        draft.Add(happening);
        recent.Add(happening);
    }

    private void Checkpoint()
    {
        if (Run.Sequence > lastCheckpoint)
        {
            lastCheckpoint = Run.Sequence;
            draft.Add(new Checkpoint(lap, Run.Save(), recent.List));
        }
    }
}
