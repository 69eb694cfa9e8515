using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Scheduling;

/// <summary>Fires a plan with workers, tools or loads through the net. Those go from one operation to any other, so it goes by the clock.</summary>
internal sealed class FiringInTime
{
    private readonly Problem problem;
    private readonly Schedule plan;
    private readonly Marking marking;
    private readonly List<Move> moves = [];

    // By worker and by tool: how many of the fixed turns and holds have them now.
    private readonly int[] fixedTurns;
    private readonly int[] fixedHolds;

    // By machine: the latest operation that has started, how many are running, and the longest work of its load.
    private readonly (int Rank, int Running, SimTime Longest)[] machines;

    private FiringInTime(Problem problem, Schedule plan)
    {
        (this.problem, this.plan, marking) = (problem, plan, problem.ToMarking());
        (fixedTurns, fixedHolds, machines) = (new int[Shop.Workers.Length], new int[Shop.Tools.Length], new (int, int, SimTime)[Shop.Machines.Length]);
    }

    /// <summary>In the order that they take at one instant. Setups and starts are one step, and go by the plan's order.</summary>
    private enum Step
    {
        End,

        /// <summary>Work of length 0 needs its tools only for its setup.</summary>
        ReturnTools,
        Leave,
        FixedTurnEnds,
        FixedHoldEnds,
        FixedTurnBegins,
        FixedHoldBegins,
        Attend,
        Begin,
    }

    private Shop Shop => problem.Shop;

    private PetriNet Net => problem.Net;

    /// <summary>Gives the marking at the end.</summary>
    public static Marking Fire(Problem problem, Schedule plan)
    {
        var firing = new FiringInTime(problem, plan);
        firing.ListFixed();
        firing.ListOpen();
        firing.moves.Sort((a, b) => a.At != b.At ? a.At.CompareTo(b.At) : a.Step != b.Step ? a.Step - b.Step : a.Rank - b.Rank);
        firing.moves.ForEach(firing.Make);
        return firing.marking;
    }

    private void ListFixed()
    {
        var (turns, holds, now) = (problem.Start.BusyWorkers.ToList(), problem.Start.HeldTools.ToList(), problem.MachineFreeAt.Min());
        foreach (var (operation, slot) in plan.Slots.Index().Where(entry => !problem.IsOpen(entry.Index) && entry.Item.End > now))
        {
            turns.AddRange(problem.Current!.CrewOf(operation));
            holds.AddRange(Shop.Operations[operation].Tools.Select(use => new ToolHold(use.Tool, use.Count, slot.SetupStart, slot.End)));
        }

        foreach (var (worker, start, end) in turns.Where(turn => turn.End > turn.Start))
        {
            moves.AddRange([new(start, Step.FixedTurnBegins, 0, worker), new(end, Step.FixedTurnEnds, 0, worker)]);
        }

        foreach (var (tool, count, start, end) in holds.Where(hold => hold.End > hold.Start))
        {
            moves.AddRange([new(start, Step.FixedHoldBegins, count, tool), new(end, Step.FixedHoldEnds, count, tool)]);
        }
    }

    private void ListOpen()
    {
        foreach (var (rank, operation) in plan.Order.Index().Where(entry => problem.IsOpen(entry.Item)))
        {
            var slot = plan.Slots[operation];
            moves.Add(new Move(slot.SetupStart, Step.Begin, rank));
            if (slot.SetupLead > SimTime.Zero)
            {
                moves.Add(new Move(slot.Start, Step.Begin, rank));
            }

            if (slot.End > slot.SetupStart)
            {
                moves.Add(new Move(slot.End, slot.End > slot.Start ? Step.End : Step.ReturnTools, rank));
            }

            foreach (var (worker, start, end) in plan.CrewOf(operation))
            {
                Require(Net.Attend(worker, slot.Machine) >= 0 && Shop.WorkersFor(operation, slot.Machine).Any(able => able.Worker == worker),
                    operation, "has a worker who cannot do it");
                Require(end > start && start >= slot.SetupStart && end <= slot.End && Shop.Workers[worker].Calendar.WorkBetween(start, end) == end - start
                    && Shop.Machines[slot.Machine].Calendar.WorkBetween(start, end) == end - start, operation, "has a turn out of hours");
                moves.AddRange([new(start, Step.Attend, rank, worker), new(end, Step.Leave, rank, worker)]);
            }
        }
    }

    private void Make(Move move)
    {
        var (now, step, rank, who) = move;
        switch (step)
        {
            // To the open operations, a worker who is at fixed work is away.
            case Step.FixedTurnBegins when fixedTurns[who]++ == 0:
                marking.Fire(Net.ClockOut(who), now);
                break;
            case Step.FixedTurnEnds when --fixedTurns[who] == 0:
                marking.Fire(PetriNet.EndOf(Net.ClockOut(who)), now);
                break;
            case Step.FixedHoldBegins or Step.FixedHoldEnds:
                fixedHolds[who] += step == Step.FixedHoldBegins ? rank : -rank;
                RequireSpare(who, now);
                break;
            case Step.Attend or Step.Leave:
                var attend = Net.Attend(who, plan.Slots[plan.Order[rank]].Machine);
                marking.Fire(step == Step.Attend ? attend : PetriNet.EndOf(attend), now);
                break;
            case Step.Begin when now < plan.Slots[plan.Order[rank]].Start:
                SetUp(plan.Order[rank], now);
                break;
            case Step.Begin:
                Start(plan.Order[rank], rank, now);
                break;
            case Step.ReturnTools when marking.IsEquipped(plan.Order[rank]):
                marking.Fire(PetriNet.EndOf(Net.TakeTools(plan.Order[rank])), now);
                break;
            case Step.End:
                End(plan.Order[rank], now);
                break;
        }
    }

    private void SetUp(int operation, SimTime now)
    {
        var (slot, crew) = (plan.Slots[operation], plan.CrewOf(operation));
        var work = problem.Start.BegunOf(operation)?.SetupLeft ?? marking.SetupNeeded(operation, slot.Machine);
        Equip(operation, now);
        marking.TurnShiftTo(slot.Machine, now);
        var (setUp, end) = (marking.FireSetup(operation, slot.Machine, now), Shop.Machines[slot.Machine].Calendar.EndOf(now, work));
        if (Shop.AttendanceOf(operation, slot.Machine) != Attendance.Never)
        {
            var turns = Turn.Within(crew, now, slot.Start);
            Require(turns.Sum(turn => (turn.End - turn.Start).Ticks) == work.Ticks, operation, "has a setup that is not attended for its time");
            end = turns.IsEmpty ? now : turns[^1].End;
        }

        marking.Hold(Net.PlaceOf(setUp), end);
        marking.FireEnd(setUp);
    }

    private void Start(int operation, int rank, SimTime now)
    {
        var (slot, begun) = (plan.Slots[operation], problem.Start.BegunOf(operation));
        var (machine, start, work) = (Shop.Machines[slot.Machine], Net.Start(operation, slot.Machine), WorkOf(operation));
        ref var load = ref machines[slot.Machine];
        Require(machine.IsUnlimited || rank >= load.Rank, operation, "is out of its machine's order");
        Require(load.Running == 0 || machine.Batch is null || plan.Slots[plan.Order[load.Rank]] == slot, operation, "does not start and end with its load");
        load = (rank, load.Running + 1, load.Running == 0 ? work : SimTime.Max(load.Longest, work));
        if (begun is not null)
        {
            marking.PutOperationAt(operation, slot.Machine);
            marking.PutSetUpFor(slot.Machine, begun.SetupLeft == SimTime.Zero ? operation : marking.SetUpFor(slot.Machine));
        }

        if (Net.HoldsTools(operation, slot.Machine))
        {
            Equip(operation, now);
        }

        marking.FireTrips(operation, slot.Machine);
        marking.TurnShiftTo(slot.Machine, now);
        if (machine.IsShared && load.Running == 1)
        {
            marking.Fire(Net.Load(slot.Machine), now);
        }

        marking.Fire(start, now);
        marking.Hold(Net.PlaceOf(start), slot.End);
        if (slot.End == now)
        {
            End(operation, now);
        }
    }

    private void End(int operation, SimTime now)
    {
        var slot = plan.Slots[operation];
        ref var load = ref machines[slot.Machine];
        var (machine, work) = (Shop.Machines[slot.Machine], Shop.Machines[slot.Machine].Batch is null ? WorkOf(operation) : load.Longest);
        var isAttended = work > SimTime.Zero && Shop.AttendanceOf(operation, slot.Machine) == Attendance.Always;
        Require(isAttended ? IsAttendedFor(operation, work) : machine.Calendar.EndOf(slot.Start, work) == now, operation, "has the wrong length");
        marking.Fire(PetriNet.EndOf(Net.Start(operation, slot.Machine)), now);
        if (--load.Running == 0 && machine.IsShared)
        {
            marking.Fire(PetriNet.EndOf(Net.Load(slot.Machine)), now);
        }
    }

    /// <summary>Workers of different pace may round each turn by a tick.</summary>
    private bool IsAttendedFor(int operation, SimTime work)
    {
        var slot = plan.Slots[operation];
        var (turns, able) = (Turn.Within(plan.CrewOf(operation), slot.Start, slot.End), Shop.WorkersFor(operation, slot.Machine));
        var quickest = (double)Shop.Operations[operation].DurationOn(slot.Machine).Ticks;
        var done = turns.Sum(turn => (turn.End - turn.Start).Ticks * (quickest / able.First(time => time.Worker == turn.Worker).Duration.Ticks));
        return !turns.IsEmpty && turns[^1].End == slot.End && Math.Abs(done - work.Ticks) < (able.All(time => time.Duration.Ticks == quickest) ? 0.5 : 1.5);
    }

    private SimTime WorkOf(int operation) => problem.Start.BegunOf(operation)?.WorkIn(Shop) ?? Net.Duration(operation, plan.Slots[operation].Machine);

    private void Equip(int operation, SimTime now)
    {
        if (Net.EquippedPlace(operation) >= 0 && !marking.IsEquipped(operation))
        {
            marking.Fire(Net.TakeTools(operation), now);
            foreach (var use in Shop.Operations[operation].Tools)
            {
                RequireSpare(use.Tool, now);
            }
        }
    }

    private void RequireSpare(int tool, SimTime now)
    {
        if (marking.Tokens(Net.ToolPlace(tool)) < Math.Min(fixedHolds[tool], Shop.Tools[tool].Count))
        {
            throw new InvalidOperationException($"Invalid plan: at {now} it takes a {Shop.Tools[tool].Id} that fixed work has.");
        }
    }

    private void Require(bool holds, int operation, string otherwise) => Planner.Require(holds, problem, operation, otherwise);

    /// <param name="Rank">The operation's place in the plan's order, or how many tools a fixed hold has.</param>
    /// <param name="Who">A worker or a tool.</param>
    private readonly record struct Move(SimTime At, Step Step, int Rank, int Who = -1);
}
