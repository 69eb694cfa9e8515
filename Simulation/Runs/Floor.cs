using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// The shop floor: a marking, and an index of where its tokens are. A method that moves a token fires one transition
/// and returns it. The floor knows no plan and takes no decision.
/// </summary>
internal sealed class Floor
{
    public const int None = -1;

    private readonly Post[] posts;
    private int[] firstOpen;

    public Floor(PetriNet net)
    {
        (Marking, Net, Shop) = (Marking.Initial(net), net, net.Shop);
        (firstOpen, posts) = (new int[Shop.Jobs.Length], new Post[Shop.Machines.Length]);
        Array.Fill(posts, new Post());
        for (var job = 0; job < firstOpen.Length; job++)
        {
            firstOpen[job] = Shop.FirstOperationOf(job);
        }

        OperationsLeft = Shop.Operations.Length;
    }

    public Floor(PetriNet net, ImmutableArray<JobToken> jobs, ImmutableArray<SavedMachine> machines, SimTime now)
    {
        posts = new Post[machines.Length];
        Place(net, jobs, machines, now);
    }

    public Marking Marking { get; private set; }

    public PetriNet Net { get; private set; }

    public Shop Shop { get; private set; }

    /// <summary>Those that have not ended.</summary>
    public int OperationsLeft { get; private set; }

    /// <summary>By job: its first operation that is neither done, nor running, nor waiting to resume.</summary>
    public ReadOnlySpan<int> FirstOpen => firstOpen;

    public ref readonly Post this[int machine] => ref posts[machine];

    public bool IsOpen(int operation) => operation >= firstOpen[Shop.JobOf(operation)];

    public bool IsComplete(int job) => Marking.Tokens(Net.PlaceAfter(Shop.LastOperationOf(job))) > 0;

    /// <summary>Whether the operation is its job's next, and the job is at no machine's work.</summary>
    public bool IsWaiting(int operation) => Marking.Tokens(Net.PlaceBefore(operation)) > 0 && IsOpen(operation);

    public MachineState StateOf(int machine) => (posts[machine].Duty, posts[machine].IsOff) switch
    {
        (Duty.Repair, _) => MachineState.Down,
        (_, true) => MachineState.Off,
        (Duty.Work, _) => MachineState.Busy,
        (Duty.Setup, _) => MachineState.Setup,
        _ => MachineState.Idle,
    };

    /// <summary>When the machine's work, setup or repair really ends.</summary>
    public SimTime RealEnd(int machine) => Marking.ReadyAt(PlaceOf(machine));

    /// <summary>When the operation on the machine should end, counting the repair that it may be waiting for.</summary>
    public SimTime ExpectedEndOfOperation(int machine, SimTime now)
    {
        ref readonly var post = ref posts[machine];
        var calendar = CalendarOf(machine);
        return post.IsSuspended ? calendar.EndOf(calendar.NextOpen(post.Duty == Duty.Repair ? post.ExpectedEnd : now), post.ExpectedWorkLeft) : SimTime.Max(now, post.ExpectedEnd);
    }

    /// <summary>When a job that is on its way arrives; never, for any other.</summary>
    public SimTime ArrivalOf(int job) => Shop.Rules.Transport is null || firstOpen[job] > Shop.LastOperationOf(job)
        ? SimTime.Never
        : Marking.ReadyAt(Net.PlaceOf(Net.Depart(firstOpen[job])));

    /// <summary><see cref="None"/> if the start is not enabled.</summary>
    /// <param name="realWork">What it will really take, if that is not its planned duration.</param>
    public int TryStart(int operation, int machine, SimTime now, SimTime? realWork)
    {
        var start = Net.Start(operation, machine);
        if (!Marking.TryFire(start, now))
        {
            return None;
        }

        ref var post = ref posts[machine];
        post.TakeUp(Duty.Work, now);
        (post.Operation, post.Begun, post.ExpectedEnd) = (operation, start, Marking.ReadyAt(Net.PlaceOf(start)));
        firstOpen[Shop.JobOf(operation)] = operation + 1;
        if (realWork is { } work)
        {
            Marking.Hold(Net.PlaceOf(start), CalendarOf(machine).EndOf(now, work));
        }

        return start;
    }

    public int Resume(int machine, SimTime now)
    {
        ref var post = ref posts[machine];
        Fire(post.Begun, machine, Duty.Work, now);
        Marking.Hold(PlaceOf(machine), CalendarOf(machine).EndOf(now, post.WorkLeft));
        post.ExpectedEnd = CalendarOf(machine).EndOf(now, post.ExpectedWorkLeft);
        return post.Begun;
    }

    /// <summary>Ends the machine's operation or its setup.</summary>
    public int End(int machine, SimTime now)
    {
        if (posts[machine].Duty == Duty.Setup)
        {
            return Fire(PetriNet.EndOf(Net.SetUp(machine)), machine, Duty.Free, now);
        }

        var end = Fire(PetriNet.EndOf(posts[machine].Begun), machine, Duty.Free, now);
        posts[machine].Operation = None;
        OperationsLeft--;
        return end;
    }

    public int SetUp(int operation, int machine, SimTime now)
    {
        var setUp = Marking.FireSetup(operation, machine, now);
        posts[machine].TakeUp(Duty.Setup, now);
        posts[machine].ExpectedEnd = RealEnd(machine);
        return setUp;
    }

    public int Depart(int job, int machine, SimTime now) => Marking.FireDeparture(firstOpen[job], machine, now);

    public int Arrive(int job, SimTime now)
    {
        var arrive = PetriNet.EndOf(Net.Depart(firstOpen[job]));
        Marking.Fire(arrive, now);
        return arrive;
    }

    /// <summary>Begins a break, or ends one.</summary>
    public int ChangeShift(int machine, SimTime now)
    {
        var change = Fire(posts[machine].IsOff ? PetriNet.EndOf(Net.Close(machine)) : Net.Close(machine), machine, posts[machine].Duty, now);
        posts[machine].IsOff ^= true;
        return change;
    }

    /// <summary>On a machine that is down already nothing fires: its token is held for the later of the repairs.</summary>
    public int Fail(int machine, SimTime now, SimTime backAt, SimTime expectedBackAt)
    {
        ref var post = ref posts[machine];
        var transition = None;
        switch (post.Duty)
        {
            case Duty.Work:
                (post.WorkLeft, post.ExpectedWorkLeft) = (WorkUntil(RealEnd(machine)), WorkUntil(post.ExpectedEnd));
                transition = Fire(PetriNet.FailOf(post.Begun), machine, Duty.Repair, now);
                if (!Shop.Rules.Resumes)
                {
                    (firstOpen[Shop.JobOf(post.Operation)], post.Operation) = (post.Operation, None);
                }

                break;
            case Duty.Setup:
                transition = Fire(PetriNet.FailOf(Net.SetUp(machine)), machine, Duty.Repair, now);
                break;
            case Duty.Free:
                transition = Fire(Net.FailIdle(machine), machine, Duty.Repair, now);
                break;
            default:
                (backAt, expectedBackAt) = (SimTime.Max(backAt, RealEnd(machine)), SimTime.Max(expectedBackAt, post.ExpectedEnd));
                break;
        }

        Marking.Hold(Net.RepairPlace(machine), backAt);
        post.ExpectedEnd = expectedBackAt;
        post.Tally = post.Tally with { Failures = post.Tally.Failures + 1 };
        return transition;

        // In a shadow run, work goes on past its expected end.
        SimTime WorkUntil(SimTime end) => CalendarOf(machine).WorkBetween(now, SimTime.Max(now, end));
    }

    /// <summary>Brings the machine back now, also before its time.</summary>
    public int Repair(int machine, SimTime now)
    {
        Marking.Hold(Net.RepairPlace(machine), now);
        var repair = Fire(Net.Repair(machine), machine, Duty.Free, now);
        ref var post = ref posts[machine];
        (post.Tally, post.Overdue) = (post.Tally with { Repairs = post.Tally.Repairs + 1 }, 0);
        return repair;
    }

    /// <summary>The operation on the machine has so much work left, and the planner knows it.</summary>
    public void SetWorkLeft(int machine, SimTime now, SimTime work)
    {
        ref var post = ref posts[machine];
        post.WorkLeft = post.ExpectedWorkLeft = work;
        if (!post.IsSuspended)
        {
            Marking.Hold(PlaceOf(machine), post.ExpectedEnd = CalendarOf(machine).EndOf(now, work));
        }
    }

    /// <summary>A report says that the machine's token can be taken at this instant, whatever its timer says.</summary>
    public void ReadyMachine(int machine, SimTime instant) => Marking.Hold(PlaceOf(machine), instant);

    /// <summary>The same for a job that waits or is on its way.</summary>
    public void ReadyJob(int job, SimTime instant) =>
        Marking.Hold(ArrivalOf(job) == SimTime.Never ? Net.PlaceBefore(firstOpen[job]) : Net.PlaceOf(Net.Depart(firstOpen[job])), instant);

    public void ExpectRepairAt(int machine, SimTime instant) => (posts[machine].ExpectedEnd, posts[machine].Overdue) = (instant, posts[machine].Overdue + 1);

    /// <summary>The machine's repair has another end, and its estimates begin anew.</summary>
    public void CorrectRepair(int machine, SimTime backAt, SimTime expectedBackAt)
    {
        Marking.Hold(Net.RepairPlace(machine), backAt);
        (posts[machine].ExpectedEnd, posts[machine].Overdue) = (expectedBackAt, 0);
    }

    public ImmutableArray<JobToken> SaveJobs() => [.. firstOpen.Select((operation, job) => JobToken.Read(Marking, job, operation))];

    public ImmutableArray<SavedMachine> SaveMachines() =>
        [.. posts.Select((post, machine) => new SavedMachine(post, RealEnd(machine), Marking.FamilyOf(machine), Marking.FamilyInSetup(machine)))];

    /// <summary>Carries every token over to the net of a changed shop.</summary>
    public void MoveTo(Reshaping change, SimTime now) => Place(change.Net, change.Carry(SaveJobs(), now), change.Carry(SaveMachines(), now), now);

    [MemberNotNull(nameof(Marking), nameof(Net), nameof(Shop), nameof(firstOpen))]
    private void Place(PetriNet net, ImmutableArray<JobToken> jobs, ImmutableArray<SavedMachine> machines, SimTime now)
    {
        (Marking, Net, Shop) = (new Marking(net), net, net.Shop);
        (firstOpen, OperationsLeft) = (new int[jobs.Length], 0);
        for (var job = 0; job < firstOpen.Length; job++)
        {
            firstOpen[job] = jobs[job].PutInto(Marking, job, now);
            OperationsLeft += Shop.LastOperationOf(job) + 1 - firstOpen[job];
        }

        for (var machine = 0; machine < posts.Length; machine++)
        {
            ref var post = ref posts[machine];
            post = machines[machine].Post;
            if (post.Operation != None)
            {
                post.Begun = Net.Start(post.Operation, machine);
                OperationsLeft++;
            }

            Marking.Put(PlaceOf(machine), machines[machine].ReadyAt);
            Marking.PutFamily(machine, machines[machine].Family, machines[machine].FamilyInSetup);
            if (Net.Close(machine) is >= 0 and var close)
            {
                Marking.Put(Net.PlaceOf(post.IsOff ? close : PetriNet.EndOf(close)), now);
            }
        }
    }

    private Calendar CalendarOf(int machine) => Shop.Machines[machine].Calendar;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int PlaceOf(int machine) => posts[machine].Duty switch
    {
        Duty.Work => Net.PlaceOf(posts[machine].Begun),
        Duty.Setup => Net.PlaceOf(Net.SetUp(machine)),
        Duty.Repair => Net.RepairPlace(machine),
        _ => Net.FreePlace(machine),
    };

    private int Fire(int transition, int machine, Duty next, SimTime now)
    {
        Marking.Fire(transition, now);
        posts[machine].TakeUp(next, now);
        return transition;
    }
}
