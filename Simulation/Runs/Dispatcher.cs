using PetNMA.Shared.Runs;
using PetNMA.Simulation.Scheduling;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// Fires what is due on the floor. The plan only chooses among enabled transitions: a start fires once it is next on
/// its machine and its planned time has come.
/// </summary>
internal sealed class Dispatcher
{
    private readonly Floor floor;
    private readonly Recorder recorder;
    private readonly Agenda agenda;
    private readonly int[] nextOn;
    private readonly int[] followedBy;
    private readonly int[] starting;

    public Dispatcher(Floor floor, Recorder recorder, Schedule plan)
    {
        this.floor = floor;
        this.recorder = recorder;
        agenda = new Agenda(floor.Shop.Machines.Length);
        nextOn = new int[floor.Shop.Machines.Length];
        starting = new int[nextOn.Length];
        followedBy = new int[floor.Shop.Operations.Length];
        Plan = plan;
        Follow(plan);
    }

    public Schedule Plan { get; private set; }

    public SimTime NextAt => agenda.NextAt;

    public void Follow(Schedule plan)
    {
        Plan = plan;
        Array.Fill(nextOn, Floor.None);
        for (var position = plan.Order.Length - 1; position >= 0; position--)
        {
            var operation = plan.Order[position];
            if (operation >= floor.FirstOpen[floor.Shop.JobOf(operation)])
            {
                var machine = plan.Slots[operation].Machine;
                followedBy[operation] = nextOn[machine];
                nextOn[machine] = operation;
            }
        }

        for (var machine = 0; machine < nextOn.Length; machine++)
        {
            Enter(machine);
        }
    }

    public void FireEnds(SimTime now)
    {
        while (agenda.IsNext(now, Step.End, out var machine))
        {
            recorder.Fired(floor.End(machine, now), now);
            Enter(machine);
        }
    }

    public void FireRepairs(SimTime now)
    {
        while (agenda.IsNext(now, Step.Repair, out var machine))
        {
            recorder.Fired(floor.Repair(machine, now), now);
            Enter(machine);
        }
    }

    /// <summary>A start that waits for an operation of length 0 stays due, for the next round.</summary>
    public void FireStarts(SimTime now)
    {
        var due = 0;
        while (agenda.IsNext(now, Step.Start, out var machine))
        {
            starting[due++] = machine;
            agenda.Set(machine, SimTime.Never, Step.Start);
        }

        var fired = 0;
        foreach (var machine in starting.AsSpan(0, due))
        {
            var operation = nextOn[machine];
            if (floor.CanStart(operation, machine, now))
            {
                recorder.Fired(floor.Start(operation, machine, now), now);
                nextOn[machine] = followedBy[operation];
                fired++;
            }

            Enter(machine);
        }

        if (due > 0 && fired == 0)
        {
            throw new InvalidOperationException($"The plan is stuck at {now}: no start that is due is enabled.");
        }
    }

    private void Enter(int machine)
    {
        switch (floor.StateOf(machine))
        {
            case MachineState.Busy:
                agenda.Set(machine, floor.EndOfState(machine), Step.End);
                break;
            case MachineState.Down:
                agenda.Set(machine, floor.EndOfState(machine), Step.Repair);
                break;
            default:
                agenda.Set(machine, nextOn[machine] == Floor.None ? SimTime.Never : Plan.Slots[nextOn[machine]].Start, Step.Start);
                break;
        }
    }
}
