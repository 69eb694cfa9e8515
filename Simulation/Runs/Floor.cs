using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Resources;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// The shop floor, whose whole state is a marking. A method that moves a token fires one transition and returns it, and the
/// machine's tally books the time up to it. The floor knows no plan and takes no decision.
/// </summary>
internal sealed partial class Floor
{
    public const int None = -1;

    private readonly MachineTally[] tallies;

    public Floor(PetriNet net)
    {
        tallies = new MachineTally[net.Shop.Machines.Length];
        Adopt(Marking.Initial(net));
        Crews = Shop.Workers.IsEmpty ? null : new Crews(this);
    }

    public Floor(PetriNet net, ImmutableArray<JobToken> jobs, ImmutableArray<SavedMachine> machines, SimTime now, SavedResources? resources = null)
    {
        tallies = [.. machines.Select(machine => machine.Tally)];
        Adopt(SavedTokens.ToMarking(net, jobs, machines, resources, now));
        Crews = Shop.Workers.IsEmpty ? null : new Crews(this);
        for (var machine = 0; Crews is not null && machine < machines.Length; machine++)
        {
            Crews[machine] = machines[machine].Turns is { } turns ? new Crew(turns) : null;
        }
    }

    public Marking Marking { get; private set; }

    public TokenIndex Index { get; private set; }

    public PetriNet Net { get; private set; }

    public Shop Shop { get; private set; }

    public int OperationsLeft => Index.OperationsLeft;

    public ReadOnlySpan<MachineTally> Tallies => tallies;

    public MachineView this[int machine] => new(this, machine);

    /// <summary>Whether it is neither done, nor running, nor waiting to resume.</summary>
    public bool IsOpen(int operation) => Index.StageOf(operation) == Stage.Open;

    public bool IsDone(int operation) => Index.StageOf(operation) == Stage.Done;

    public bool IsComplete(int job) => Marking.IsComplete(job);

    /// <summary>The job's open operation with the lowest number, or one past its last.</summary>
    public int FirstOpenOf(int job)
    {
        var operation = Shop.FirstOperationOf(job);
        while (operation <= Shop.LastOperationOf(job) && !IsOpen(operation))
        {
            operation++;
        }

        return operation;
    }

    /// <summary>Whether the operation is open, and all its workpieces wait for it.</summary>
    public bool IsWaiting(int operation) => IsOpen(operation) && LinksInto(operation).All(link => Marking.Tokens(Net.WaitingPlace(link)) > 0);

    public IEnumerable<int> LinksInto(int operation) => Enumerable.Range(Shop.Precedence.InputsOf(operation).First, Shop.Precedence.LinksTo(operation).Length);

    public MachineState StateOf(int machine) => (this[machine].Duty, Marking.IsOff(machine)) switch
    {
        (Duty.Repair, _) => MachineState.Down,
        (_, true) => MachineState.Off,
        _ when IsUnmanned(machine) => MachineState.Idle,
        (Duty.Work, _) => MachineState.Busy,
        (Duty.Setup, _) => MachineState.Setup,
        _ => MachineState.Idle,
    };

    /// <summary>When the machine's work, setup or repair really ends.</summary>
    public SimTime RealEnd(int machine) => Marking.ReadyAt(Index.PlaceOf(machine));

    /// <summary>The operation that a machine which is not shared works on, will resume, or is being set up for.</summary>
    public int BusyWith(int machine) => this[machine].Duty == Duty.Setup ? Marking.SetUpFor(machine) : this[machine].Operation;

    public bool IsSuspended(int operation) => Marking.InterruptionOf(operation) is not null;

    /// <summary>When what the machine has begun goes on: while its crew is there, or else while it is open.</summary>
    public Calendar HoursOf(int machine) => Crews?[machine]?.Hours ?? CalendarOf(machine);

    /// <summary>Of an operation that is running.</summary>
    public (SimTime Real, SimTime Expected) EndsOf(int operation, int machine) =>
        WorkPlace(operation, machine) is var place ? (Marking.ReadyAt(place), Marking.ExpectedAt(place)) : default;

    /// <summary>When an operation under way should end, counting the repair that it may be waiting for.</summary>
    public SimTime ExpectedEndOf(int operation, int machine, SimTime now) =>
        Marking.InterruptionOf(operation) is not { } stopped ? SimTime.Max(now, EndsOf(operation, machine).Expected)
        : Crews?[machine] is { } crew ? SimTime.Max(now, crew.End)
        : CalendarOf(machine).EndOf(
            CalendarOf(machine).NextOpen(this[machine].Duty == Duty.Repair ? this[machine].ExpectedEnd : now), stopped.ExpectedWorkLeft);

    /// <summary>Of an operation under way, or of its setup. In a shadow run work goes on past its expected end, and then has none left.</summary>
    public (SimTime Real, SimTime Expected) WorkLeft(int operation, int machine, SimTime now)
    {
        if (Marking.InterruptionOf(operation) is { } stopped)
        {
            return (stopped.WorkLeft, stopped.ExpectedWorkLeft);
        }

        var (real, expected) = EndsOf(operation, machine);
        return (Until(real), Until(expected));

        SimTime Until(SimTime end) =>
            Crews?[machine] is null ? CalendarOf(machine).WorkBetween(now, SimTime.Max(now, end)) : Crews.WorkUntil(machine, now, end);
    }

    /// <summary>When the link's workpiece arrives; never, unless it is on its way.</summary>
    public SimTime ArrivalOn(int link) => Net.HasTrips ? Marking.ReadyAt(Net.PlaceOf(Net.Depart(link))) : SimTime.Never;

    /// <summary><see cref="None"/> if the start is not enabled.</summary>
    /// <param name="realWork">What it will really take, if that is not its planned duration.</param>
    /// <param name="turns">Its crew, if the plan has one that holds.</param>
    public int TryStart(int operation, int machine, SimTime now, SimTime? realWork, ImmutableArray<Turn> turns = default)
    {
        var start = Net.Start(operation, machine);
        if (!Marking.TryFire(start, now))
        {
            return None;
        }

        Book(start, now);
        if (Crews is not null && Shop.AttendanceOf(operation, machine) == Attendance.Always && Net.Duration(operation, machine) is { Ticks: > 0 } planned)
        {
            Man(machine, now, turns, planned);
            HoldWork(operation, machine, now, realWork ?? planned, planned);
        }
        else if (realWork is { } work)
        {
            Marking.Hold(WorkPlace(operation, machine), CalendarOf(machine).EndOf(now, work), EndsOf(operation, machine).Real);
        }

        return start;
    }

    public int Resume(int operation, int machine, SimTime now)
    {
        var (_, left, expected) = Marking.InterruptionOf(operation)!.Value;
        var start = Fire(Net.Start(operation, machine), now);
        HoldWork(operation, machine, now, left, expected);
        return start;
    }

    /// <summary>Ends the machine's operation or its setup.</summary>
    public int End(int machine, SimTime now)
    {
        var end = Fire(PetriNet.EndOf(BegunOn(machine)), now);
        Crews?[machine] = null;
        return end;
    }

    /// <inheritdoc cref="TryStart" path="/param"/>
    public int SetUp(int operation, int machine, SimTime now, ImmutableArray<Turn> turns = default)
    {
        var work = Marking.SetupNeeded(operation, machine);
        var setUp = Book(Marking.FireSetup(operation, machine, now), now);
        if (Crews is not null && Shop.AttendanceOf(operation, machine) != Attendance.Never)
        {
            Man(machine, now, turns, work);
            HoldWork(operation, machine, now, work, work);
        }

        return setUp;
    }

    public int Depart(int link, int machine, SimTime now) => Book(Marking.FireDeparture(link, machine, now), now);

    public int Arrive(int link, SimTime now) => Fire(PetriNet.EndOf(Net.Depart(link)), now);

    /// <summary>Begins a break, or ends one.</summary>
    public int ChangeShift(int machine, SimTime now) => Fire(Marking.IsOff(machine) ? PetriNet.EndOf(Net.Close(machine)) : Net.Close(machine), now);

    /// <summary>A report may date a start back to before the machine's last change of shift. It fires by what the shift places showed then.</summary>
    /// <remarks>Nobody reports where the workers are, so the start proves that one was there.</remarks>
    public void AsOf(int machine, SimTime instant, Action fire)
    {
        var (isOff, attended) = (Marking.IsOff(machine), Net.AttendedPlace(machine));
        var since = attended < 0 ? default : Marking.ReadyAt(attended);
        Marking.TurnShiftTo(machine, instant);
        PutAttended(instant);
        fire();
        Marking.PutShift(machine, isOff, instant);
        PutAttended(since);

        void PutAttended(SimTime ready)
        {
            if (attended >= 0)
            {
                Marking.Put(attended, ready);
            }
        }
    }

    /// <summary>On a machine that is down already nothing fires: its token is held for the later of the repairs.</summary>
    /// <param name="hit">What it does to the running operation, unless the machine is shared.</param>
    public int Fail(int machine, SimTime now, SimTime backAt, SimTime expectedBackAt, Hit? hit = null)
    {
        var (view, transition) = (this[machine], None);
        if (hit is { } struck)
        {
            Interrupt(struck, machine, now);
        }

        if (view.Duty == Duty.Repair)
        {
            (backAt, expectedBackAt) = (SimTime.Max(backAt, RealEnd(machine)), SimTime.Max(expectedBackAt, view.ExpectedEnd));
        }
        else
        {
            transition = Fire(view.Duty == Duty.Free ? Net.FailIdle(machine) : PetriNet.FailOf(BegunOn(machine)), now);
            Crews?[machine] = view.IsSuspended && Crews[machine] is { } crew ? new Crew(Turn.Within(crew.Turns, SimTime.Zero, now)) : null;
        }

        Hold(machine, backAt, expectedBackAt);
        tallies[machine].Failures++;
        return transition;
    }

    /// <summary>Brings the machine back now, also before its time.</summary>
    public int Repair(int machine, SimTime now)
    {
        Marking.Hold(Net.RepairPlace(machine), now);
        (tallies[machine].Repairs, tallies[machine].Overdue) = (tallies[machine].Repairs + 1, 0);
        return Fire(Net.Repair(machine), now);
    }

    /// <summary>An operation under way has so much work left, and the planner knows it. In an oven so has the whole load.</summary>
    public void SetWorkLeft(int operation, int machine, SimTime now, SimTime work)
    {
        foreach (var each in Shop.Machines[machine].Batch is null ? [operation] : this[machine].Operations)
        {
            SetWorkLeft(each, machine, now, work, work);
        }
    }

    /// <summary>Of one operation or its setup. Attended work gets a crew for what is expected.</summary>
    public void SetWorkLeft(int operation, int machine, SimTime now, SimTime work, SimTime expectedWork)
    {
        if (Crews?[machine] is not null)
        {
            // It takes a worker to resume, and so a turn.
            var least = IsSuspended(operation) ? SimTime.Tick : SimTime.Zero;
            (work, expectedWork) = (SimTime.Max(work, least), SimTime.Max(expectedWork, least));
            Crews.Staff(machine, now, expectedWork);
        }

        if (IsSuspended(operation))
        {
            Marking.Interrupt(operation, new Interruption(machine, work, expectedWork));
        }
        else
        {
            HoldWork(operation, machine, now, work, expectedWork);
        }
    }

    /// <summary>A report says that the machine's token can be taken at this instant, whatever its timer says.</summary>
    public void ReadyMachine(int machine, SimTime instant) => Hold(machine, instant, this[machine].Duty == Duty.Free ? instant : this[machine].ExpectedEnd);

    /// <summary>The same for a workpiece that waits or is on its way.</summary>
    public void ReadyWorkpiece(int link, SimTime instant) =>
        Marking.Hold(ArrivalOn(link) == SimTime.Never ? Net.WaitingPlace(link) : Net.PlaceOf(Net.Depart(link)), instant);

    /// <summary>The machine's repair has another end, and its estimates begin anew.</summary>
    public void CorrectRepair(int machine, SimTime backAt, SimTime expectedBackAt)
    {
        Hold(machine, backAt, expectedBackAt);
        tallies[machine].Overdue = 0;
    }

    public void ExpectRepairAt(int machine, SimTime instant)
    {
        Hold(machine, RealEnd(machine), instant);
        tallies[machine].Overdue++;
    }

    /// <summary>Carries every token over to the net of a changed shop.</summary>
    public void MoveTo(Reshaping change, SimTime now) =>
        Adopt(SavedTokens.ToMarking(change.Net, change.CarryJobs(this, now), change.CarryMachines(this, now), change.CarryResources(this), now));

    [MemberNotNull(nameof(Marking), nameof(Index), nameof(Net), nameof(Shop))]
    private void Adopt(Marking marking) => (Marking, Index, Net, Shop) = (marking, new TokenIndex(marking), marking.Net, marking.Net.Shop);

    private Calendar CalendarOf(int machine) => Shop.Machines[machine].Calendar;

    private void Hold(int machine, SimTime until, SimTime? expected = null) => Marking.Hold(Index.PlaceOf(machine), until, expected);

    private int WorkPlace(int operation, int machine) => Index.LoadOn(machine) is null ? Index.PlaceOf(machine) : Net.PlaceOf(Net.Start(operation, machine));

    private void HoldWork(int operation, int machine, SimTime now, SimTime work, SimTime expectedWork)
    {
        var (real, expected) = Crews?[machine] is null
            ? (CalendarOf(machine).EndOf(now, work), CalendarOf(machine).EndOf(now, expectedWork))
            : Crews.EndsOf(machine, now, work, expectedWork);
        Marking.Hold(WorkPlace(operation, machine), real, expected);
    }

    private void Man(int machine, SimTime now, ImmutableArray<Turn> turns, SimTime work)
    {
        if (turns.IsDefaultOrEmpty)
        {
            Crews!.Staff(machine, now, work);
        }
        else
        {
            Crews![machine] = new Crew(turns);
        }
    }

    private void Interrupt(in Hit hit, int machine, SimTime now)
    {
        if (hit.LostFrom is null)
        {
            var (work, expected) = WorkLeft(hit.Operation, machine, now);
            Marking.Interrupt(hit.Operation, new Interruption(machine, work, expected));
        }
    }

    /// <summary>The transition that began the machine's operation, its load or its setup.</summary>
    private int BegunOn(int machine) =>
        Index.OperationOn(machine) is not None and var operation ? Net.StartInto(operation, Index.PlaceOf(machine))
        : Index.LoadOn(machine) is null ? Net.SetUp(machine)
        : Net.Load(machine);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Fire(int transition, SimTime now)
    {
        Marking.Fire(transition, now);
        return Book(transition, now);
    }

    /// <summary>After a firing: books the machine's time since its last, by where the index still has its token.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Book(int transition, SimTime now)
    {
        ref readonly var fired = ref Net.Transitions.ItemRef(transition);
        if (fired.Machine != None)
        {
            ref var tally = ref tallies[fired.Machine];
            var (duty, wasOff) = (Index.DutyOf(fired.Machine), Marking.IsOff(fired.Machine) != (fired.Kind is TransitionKind.Close or TransitionKind.Open));

            // A report's own time may lie before a firing that was only assumed.
            var passed = SimTime.Max(now, tally.Since) - tally.Since;
            if (duty == Duty.Repair)
            {
                tally.DownTime += passed;
            }
            else if (wasOff)
            {
                tally.OffTime += passed;
            }
            else if (duty != Duty.Free && (Crews is null || WasManned(fired)))
            {
                tally.BusyTime += passed;
            }

            tally.Since += passed;
        }

        Index.Follow(fired);
        return transition;
    }

    private bool WasManned(in Transition fired) => Crews![fired.Machine] is null || IsReported || Index.WorkerAt(fired.Machine) != None;
}
