using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Nets;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// The shop floor, whose whole state is a marking. A method that moves a token fires one transition and returns it, and the
/// machine's tally books the time up to it. The floor knows no plan and takes no decision.
/// </summary>
internal sealed class Floor
{
    public const int None = -1;

    private readonly MachineTally[] tallies;

    public Floor(PetriNet net)
    {
        tallies = new MachineTally[net.Shop.Machines.Length];
        Adopt(Marking.Initial(net));
    }

    public Floor(PetriNet net, ImmutableArray<JobToken> jobs, ImmutableArray<SavedMachine> machines, SimTime now)
    {
        tallies = [.. machines.Select(machine => machine.Tally)];
        Adopt(SavedTokens.ToMarking(net, jobs, machines, now));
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
        (Duty.Work, _) => MachineState.Busy,
        (Duty.Setup, _) => MachineState.Setup,
        _ => MachineState.Idle,
    };

    /// <summary>When the machine's work, setup or repair really ends.</summary>
    public SimTime RealEnd(int machine) => Marking.ReadyAt(Index.PlaceOf(machine));

    /// <summary>When the operation on the machine should end, counting the repair that it may be waiting for.</summary>
    public SimTime ExpectedEndOfOperation(int machine, SimTime now) => this[machine] is var view && view.IsSuspended
        ? CalendarOf(machine).EndOf(CalendarOf(machine).NextOpen(view.Duty == Duty.Repair ? view.ExpectedEnd : now), view.Interruption.ExpectedWorkLeft)
        : SimTime.Max(now, view.ExpectedEnd);

    /// <summary>When the link's workpiece arrives; never, unless it is on its way.</summary>
    public SimTime ArrivalOn(int link) => Net.HasTrips ? Marking.ReadyAt(Net.PlaceOf(Net.Depart(link))) : SimTime.Never;

    /// <summary><see cref="None"/> if the start is not enabled.</summary>
    /// <param name="realWork">What it will really take, if that is not its planned duration.</param>
    public int TryStart(int operation, int machine, SimTime now, SimTime? realWork)
    {
        var start = Net.Start(operation, machine);
        if (!Marking.TryFire(start, now))
        {
            return None;
        }

        Book(start, now);
        if (realWork is { } work)
        {
            Hold(machine, CalendarOf(machine).EndOf(now, work), RealEnd(machine));
        }

        return start;
    }

    public int Resume(int machine, SimTime now)
    {
        var (_, left, expected) = this[machine].Interruption;
        var start = Fire(Net.Start(this[machine].Operation, machine), now);
        Hold(machine, CalendarOf(machine).EndOf(now, left), CalendarOf(machine).EndOf(now, expected));
        return start;
    }

    /// <summary>Ends the machine's operation or its setup.</summary>
    public int End(int machine, SimTime now) => Fire(PetriNet.EndOf(BegunOn(machine)), now);

    public int SetUp(int operation, int machine, SimTime now) => Book(Marking.FireSetup(operation, machine, now), now);

    public int Depart(int link, int machine, SimTime now) => Book(Marking.FireDeparture(link, machine, now), now);

    public int Arrive(int link, SimTime now) => Fire(PetriNet.EndOf(Net.Depart(link)), now);

    /// <summary>Begins a break, or ends one.</summary>
    public int ChangeShift(int machine, SimTime now) => Fire(Marking.IsOff(machine) ? PetriNet.EndOf(Net.Close(machine)) : Net.Close(machine), now);

    /// <summary>A report may date a start back to before the machine's last change of shift. It fires by what the shift places showed then.</summary>
    public int AsOf(int machine, SimTime instant, Func<int> fire)
    {
        var isOff = Marking.IsOff(machine);
        Marking.TurnShiftTo(machine, instant);
        var fired = fire();
        Marking.PutShift(machine, isOff, instant);
        return fired;
    }

    /// <summary>On a machine that is down already nothing fires: its token is held for the later of the repairs.</summary>
    public int Fail(int machine, SimTime now, SimTime backAt, SimTime expectedBackAt)
    {
        var (view, transition) = (this[machine], None);
        if (view.Duty == Duty.Work && Shop.Rules.Resumes)
        {
            Marking.Interrupt(view.Operation, new Interruption(machine, WorkUntil(RealEnd(machine)), WorkUntil(view.ExpectedEnd)));
        }

        if (view.Duty == Duty.Repair)
        {
            (backAt, expectedBackAt) = (SimTime.Max(backAt, RealEnd(machine)), SimTime.Max(expectedBackAt, view.ExpectedEnd));
        }
        else
        {
            transition = Fire(view.Duty == Duty.Free ? Net.FailIdle(machine) : PetriNet.FailOf(BegunOn(machine)), now);
        }

        Hold(machine, backAt, expectedBackAt);
        tallies[machine].Failures++;
        return transition;

        // In a shadow run, work goes on past its expected end.
        SimTime WorkUntil(SimTime end) => CalendarOf(machine).WorkBetween(now, SimTime.Max(now, end));
    }

    /// <summary>Brings the machine back now, also before its time.</summary>
    public int Repair(int machine, SimTime now)
    {
        Marking.Hold(Net.RepairPlace(machine), now);
        (tallies[machine].Repairs, tallies[machine].Overdue) = (tallies[machine].Repairs + 1, 0);
        return Fire(Net.Repair(machine), now);
    }

    /// <summary>The operation on the machine has so much work left, and the planner knows it.</summary>
    public void SetWorkLeft(int machine, SimTime now, SimTime work)
    {
        if (this[machine].IsSuspended)
        {
            Marking.Interrupt(this[machine].Operation, new Interruption(machine, work, work));
        }
        else
        {
            Hold(machine, CalendarOf(machine).EndOf(now, work));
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
        Adopt(SavedTokens.ToMarking(change.Net, change.CarryJobs(this, now), change.CarryMachines(this, now), now));

    [MemberNotNull(nameof(Marking), nameof(Index), nameof(Net), nameof(Shop))]
    private void Adopt(Marking marking) => (Marking, Index, Net, Shop) = (marking, new TokenIndex(marking), marking.Net, marking.Net.Shop);

    private Calendar CalendarOf(int machine) => Shop.Machines[machine].Calendar;

    private void Hold(int machine, SimTime until, SimTime? expected = null) => Marking.Hold(Index.PlaceOf(machine), until, expected);

    /// <summary>The transition that began the machine's operation or its setup.</summary>
    private int BegunOn(int machine) =>
        Index.OperationOn(machine) is not None and var operation ? Net.StartInto(operation, Index.PlaceOf(machine)) : Net.SetUp(machine);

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
            else if (duty != Duty.Free)
            {
                tally.BusyTime += passed;
            }

            tally.Since += passed;
        }

        Index.Follow(fired);
        return transition;
    }
}
