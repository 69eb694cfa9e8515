using PetNMA.Shared.Nets;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Writes what happens in a run as numbered events that name things by id, and keeps the logs that snapshots show.
/// Events hold nothing from the wall clock, so one seed gives one journal. With no journal, events are only counted.
/// </summary>
internal sealed class Recorder(Floor floor, int faultsKept, long lastSequence, Action<RunEvent>? journal)
{
    private const int ActivitiesKeptPerFault = 4;

    public long Sequence { get; private set; } = lastSequence;

    public FaultLog Faults { get; } = new(faultsKept);

    public WorkLog Work { get; } = new((int)Math.Min(int.MaxValue, (long)ActivitiesKeptPerFault * faultsKept));

    /// <summary>Whose command the next event is.</summary>
    public string? By { get; set; }

    /// <summary>When the latest report came. The journal's time never runs back, so what it tells of before that is recorded here, with its own time beside.</summary>
    public SimTime NotBefore { get; set; }

    private Shop Shop => floor.Shop;

    public void Record(SimTime now, RunEvent happening)
    {
        Sequence++;
        journal?.Invoke(happening with { Sequence = Sequence, Time = SimTime.Max(now, NotBefore).Units, At = now < NotBefore ? now.Units : happening.At, By = By });
        By = null;
    }

    public void Fired(int transition, SimTime now)
    {
        if (journal is null)
        {
            Sequence++;
        }
        else
        {
            Record(now, Describe(transition));
        }
    }

    public void Repaired(int transition, int machine, SimTime now)
    {
        Faults.Close(Shop.Machines[machine].Id, now);
        Fired(transition, now);
    }

    public void Resumed(int transition, SimTime now)
    {
        var firing = Describe(transition);
        Work.Resume(firing.Job!, firing.Index!.Value, now);
        Record(now, firing);
    }

    public void SetupStarted(int transition, int operation, SimTime now)
    {
        var firing = About(operation, Describe(transition)) with { Family = Shop.FamilyName(Shop.Operations[operation].Family) };
        Begin(ActivityKind.Setup, firing, now, floor.Marking.ReadyAt(floor.Net.PlaceOf(transition)), floor.Crews?[floor.Net.Transitions[transition].Machine]);
    }

    /// <summary>A stop or an absence may have moved the setups under way.</summary>
    public void FollowSetups()
    {
        for (var machine = 0; machine < Shop.Machines.Length; machine++)
        {
            if (floor[machine].Duty == Duty.Setup)
            {
                Work.MoveSetupEnd(Shop.Machines[machine].Id, floor.RealEnd(machine), lost: false, TurnsOf(floor.Crews?[machine], SimTime.Never));
            }
        }
    }

    public void Interrupted(int transition, Hit hit, SimTime now) =>
        Record(now, Describe(transition) with { Kind = EventKind.Interrupted, Pieces = PiecesOf(hit) });

    public void Departed(int transition, SimTime now)
    {
        var link = floor.Net.LinkOfTrip(transition);
        Begin(ActivityKind.Transport, Describe(transition) with { Machine = Shop.Machines[floor.Marking.WorkpieceAt(link)].Id }, now, floor.ArrivalOn(link));
    }

    /// <param name="repair">Null if only a report can end it.</param>
    /// <param name="isKnown">Whether the repair's length may be shown before it ends.</param>
    /// <param name="crew">That of the work which it hit.</param>
    public Fault Failed(int transition, int machine, SimTime? repair, bool isKnown, List<Hit> hits, Crew? crew, SimTime now)
    {
        var firing = transition == Floor.None ? new RunEvent { Kind = EventKind.Failed, Machine = Shop.Machines[machine].Id } : Describe(transition);
        if (transition != Floor.None && floor.Net.Transitions[transition].Kind == TransitionKind.FailSetup)
        {
            Work.MoveSetupEnd(firing.Machine!, now, lost: true);
        }

        List<LostAttempt> lost = [];
        foreach (var hit in hits)
        {
            var (job, index) = (Shop.Jobs[Shop.JobOf(hit.Operation)].Id, Shop.IndexOf(hit.Operation));
            if (hit.LostFrom is not { } from)
            {
                Work.Suspend(job, index, now);
                continue;
            }

            lost.Add(new LostAttempt(0, job, index, firing.Machine!, from.Units, now.Units));
            if (hit.Pieces > 0)
            {
                Work.Begin(ActivityKind.Pieces, firing.Machine!, job, index, hit.Start, from, TurnsOf(crew, from), hit.Pieces);
            }
        }

        var fault = Faults.Add(firing.Machine!, now, repair, isKnown, lost);
        Record(now, firing with
        {
            Fault = fault.Id,
            Repair = fault.Repair,
            Until = isKnown ? null : floor[machine].ExpectedEnd.Units,
            Pieces = firing.Job is null ? null : PiecesOf(hits[0]),
        });
        return fault;
    }

    public void Estimated(int machine, int operation, SimTime until, SimTime now) =>
        Record(now, About(operation, new RunEvent { Kind = EventKind.Estimated, Machine = Shop.Machines[machine].Id, Until = until.Units }));

    public void Drawn(Failure failure, SimTime now) => Record(now, new RunEvent
    {
        Kind = EventKind.Drawn,
        Machine = Shop.Machines[failure.Machine].Id,
        At = failure.CountsBusyTime ? null : failure.At.Units,
        Repair = failure.Repair.Units,
    });

    /// <summary>Records the event with the operations in which the plan differs from the old one.</summary>
    public void PlanChanged(RunEvent happening, Schedule? old, Schedule plan, SimTime now)
    {
        // In the plan's order, which times alone do not give for operations of length 0.
        Record(now, journal is null ? happening : happening with
        {
            Operations =
            [
                .. plan.Order.Where(operation => plan.Slots[operation] != old?.Slots[operation] || plan.HasOtherCrew(old, operation))
                    .Select(operation => Describe(operation, plan, now)),
            ],
        });
    }

    /// <summary>An operation with its pieces, the one after a repair that it is still waiting for included.</summary>
    public PlannedOperation Describe(int operation, Schedule plan, SimTime now)
    {
        var slot = plan.Slots[operation];
        var outages = Shop.Rules.Resumes ? Work.OutagesOf(Shop.Jobs[Shop.JobOf(operation)].Id, Shop.IndexOf(operation)) : null;
        if (outages is [.., var open] && open.End == SimTime.Never)
        {
            var view = floor[slot.Machine];
            outages = outages.SetItem(outages.Count - 1, new Interval(open.Start, view.Duty == Duty.Repair ? view.ExpectedEnd : now));
        }

        return slot.ToOperation(Shop, operation, outages, plan.CrewOf(operation));
    }

    private static int? PiecesOf(Hit hit) => hit.Pieces > 0 ? hit.Pieces : null;

    private CrewTurn[]? TurnsOf(Crew? crew, SimTime until) => crew is null
        ? null
        : [.. Turn.Within(crew.Turns, SimTime.Zero, until).Select(turn => new CrewTurn(Shop.Workers[turn.Worker].Id, turn.Start.Units, turn.End.Units))];

    private void Begin(ActivityKind kind, RunEvent firing, SimTime now, SimTime end, Crew? crew = null)
    {
        Work.Begin(kind, firing.Machine!, firing.Job!, firing.Index!.Value, now, end, TurnsOf(crew, end));
        Record(now, firing with { Until = end.Units });
    }

    private RunEvent About(int operation, RunEvent happening) =>
        operation < 0 ? happening : happening with { Job = Shop.Jobs[Shop.JobOf(operation)].Id, Index = Shop.IndexOf(operation) };

    private RunEvent Describe(int transition)
    {
        var node = floor.Net.Transitions[transition];
        return About(node.Operation, new RunEvent
        {
            Kind = node.Kind switch
            {
                TransitionKind.Start => EventKind.Started,
                TransitionKind.End => EventKind.Ended,
                TransitionKind.Repair => EventKind.Repaired,
                TransitionKind.StartSetup => EventKind.SetupStarted,
                TransitionKind.EndSetup => EventKind.SetupEnded,
                TransitionKind.Depart => EventKind.Departed,
                TransitionKind.Arrive => EventKind.Arrived,
                TransitionKind.Close => EventKind.Closed,
                TransitionKind.Open => EventKind.Opened,
                TransitionKind.Attend => EventKind.Attended,
                TransitionKind.Leave => EventKind.Left,
                TransitionKind.ClockIn => EventKind.ClockedIn,
                TransitionKind.ClockOut => EventKind.ClockedOut,
                TransitionKind.TakeTools => EventKind.ToolsTaken,
                TransitionKind.ReturnTools => EventKind.ToolsReturned,
                TransitionKind.Load => EventKind.Loaded,
                TransitionKind.Unload => EventKind.Unloaded,
                _ => EventKind.Failed,
            },
            Transition = NetIds.OfTransition(floor.Net, transition),
            Worker = NetIds.WorkerOf(floor.Net, transition),
            Machine = node.Machine < 0 ? null : Shop.Machines[node.Machine].Id,
        });
    }
}
