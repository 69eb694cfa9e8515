using PetNMA.Shared.Runs;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Pins, and a search's answer.</summary>
internal static class PlanCommands
{
    /// <summary>The answer to a search that a newer disturbance has overtaken is dropped.</summary>
    public static Action Conclude(Run run, RunCommand.Conclude answer) => () =>
    {
        if (run.WantedSearch == answer.Search)
        {
            run.Rescheduler.Edition = answer.Edition;
            run.Reports?.CatchUpPlan();
            run.Rescheduler.Conclude(answer.Result, run.Now);
            run.OrderBook.SweepFinishedJobs();
        }
    };

    /// <summary>Holds an operation on a machine: by default, where it is planned.</summary>
    public static Action Pin(Run run, string job, int index, string? on)
    {
        int? machine = on is null ? null : run.MachineNamed(on);
        return () =>
        {
            var operation = run.OperationNamed(job, index);
            var target = machine ?? run.Plan.Slots[operation].Machine;
            var id = run.Shop.Machines[target].Id;
            if (run.Shop.Operations[operation].PositionOf(target) < 0)
            {
                throw InputErrors.Only("machine", $"{UserText.Quote(id)} cannot do step {index + 1} of job {UserText.Quote(job)}");
            }

            if (run.Shop.Operations[operation].RunningOn is { } running && running != target)
            {
                throw Conflict($"{Words(job, index)} was running on {UserText.Quote(run.Shop.Machines[running].Id)} at the start.");
            }

            if (!run.Floor.IsOpen(operation) || run.Floor.RealEnd(target) == SimTime.Indefinite)
            {
                throw Conflict(run.Floor.IsOpen(operation) ? $"{UserText.Quote(id)} is down with no known end." : $"{Words(job, index)} has started already.");
            }

            SetPin(run, new Pin { Job = job, Index = index, Machine = id });
            if (target != run.Plan.Slots[operation].Machine || run.WantedSearch is not null)
            {
                run.Disturb(new Disturbance(RescheduleCause.Pin, id, job));
            }
        };
    }

    /// <summary>Keeps all that starts within this time as it is planned.</summary>
    public static Action Freeze(Run run, double next)
    {
        Require("next", next == 0 ? "must be more than 0" : null);
        var length = Time("next", next);
        return () =>
        {
            SetPin(run, new Pin { Until = (run.Now + length).Units });
            if (run.WantedSearch is not null)
            {
                run.Disturb(new Disturbance(RescheduleCause.Pin));
            }
        };
    }

    /// <summary>Without a job it ends the frozen stretch. Nothing happens where there is no pin.</summary>
    public static Action Unpin(Run run, string? job, int? index)
    {
        Require("job", job is null != index is null ? "give both a job and an index, or neither" : null);
        return () =>
        {
            if (job is not null)
            {
                run.OperationNamed(job, index.GetValueOrDefault(-1));
            }

            if (run.PinBoard.Remove(job, index) is { } pin)
            {
                run.Record(new RunEvent { Kind = EventKind.Unpinned, Pin = pin });
                run.Disturb(new Disturbance(RescheduleCause.Pin, Job: job));
            }
        };
    }

    private static void SetPin(Run run, Pin pin)
    {
        run.PinBoard.Add(pin);
        run.Record(new RunEvent { Kind = EventKind.Pinned, Pin = pin });
    }
}
