using System.Diagnostics;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>Checks what a user asks of a run by id, and turns it into the run's commands.</summary>
internal static class Interventions
{
    public static Fault Break(this Run run, SimTime at, FaultRequest request) =>
        run.Break(at, run.MachineNamed(request.Machine), Time("repair", request.Repair), request.UntilRepaired);

    public static Fault? Signal(this Run run, SimTime at, MachineReport signal, bool isOld)
    {
        var machine = run.MachineNamed(signal.Machine);
        if (signal.State == ReportedState.Down)
        {
            return run.SignalDown(at, machine, Time("repair", signal.Repair), isOld);
        }

        run.SignalUp(at, machine, isOld);
        return null;
    }

    public static void Apply(this Run run, SimTime at, Intervention intervention)
    {
        switch (intervention)
        {
            case Intervention.AddOrder(var job, var like):
                run.AddJob(at, OrderValidator.Validate(like is null ? job : job with { Operations = RouteOf(run, like, job.Operations.Count) }, run.Shop));
                break;
            case Intervention.CancelOrder(var job):
                run.CancelJob(at, job);
                break;
            case Intervention.ChangeOrder(var job, var due, var weight):
                Require("weight", weight is { } given ? InputValues.CheckAmount(given, ShopLimits.Weight) : null);
                Require("due", due is null && weight is null ? "give a due date, a weight, or both" : null);
                Require("due", InputValues.CheckDue(due ?? 0));
                run.ChangeJob(at, job, due is null ? null : SimTime.FromUnits(due.Value), weight);
                break;
            case Intervention.ReportProgress(var job, var index, var remaining):
                run.ReportWorkLeft(at, job, index, Time("remaining", remaining)!.Value);
                break;
            case Intervention.AddStop(var machine, var from, var duration):
                Require("duration", duration == 0 ? "must be more than 0" : null);
                run.AddStop(at, machine is null ? null : run.MachineNamed(machine), Time("from", from), Time("duration", duration)!.Value);
                break;
            case Intervention.ChangeStop(var machine, var from, var until, var duration):
                var (begins, ends) = (Instant("from", from), until is null ? (SimTime?)null : Instant("until", until.Value));
                run.ChangeStop(at, machine is null ? null : run.MachineNamed(machine), begins, ends, Time("duration", duration)!.Value);
                break;
            case Intervention.CorrectRepair(var machine, var remaining, var untilRepaired):
                Require("remaining", remaining is null && !untilRepaired ? "is missing; give it, or \"untilRepaired\": true" : null);
                Require("remaining", remaining == 0 && untilRepaired ? "must be more than 0 for an estimate" : null);
                run.CorrectRepair(at, run.MachineNamed(machine), Time("remaining", remaining), untilRepaired);
                break;
            case Intervention.PinOperation(var job, var index, var machine):
                run.Pin(at, job, index, machine is null ? null : run.MachineNamed(machine));
                break;
            case Intervention.KeepNext(var next):
                Require("next", next == 0 ? "must be more than 0" : null);
                run.Freeze(at, Time("next", next)!.Value);
                break;
            case Intervention.Unpin(var job, var index):
                Require("job", job is null != index is null ? "give both a job and an index, or neither" : null);
                run.Unpin(at, job, index);
                break;
            default:
                throw new UnreachableException();
        }
    }

    public static int MachineNamed(this Run run, string id) =>
        run.Shop.FindMachine(id) ?? throw InputErrors.Only("machine", UserText.Unknown("machine", id, run.Shop.Machines.Select(machine => machine.Id)));

    private static IReadOnlyList<OperationDocument> RouteOf(Run run, string like, int ownOperations)
    {
        Require("like", ownOperations > 0 ? "stands beside \"operations\"; give one of them" : null);
        var known = run.Shop.Jobs.Where(job => !run.IsCancelled(job.Id)).Concat(run.Setup.Shop.Jobs).ToList();
        var model = known.Find(job => job.Id == like) ?? throw InputErrors.Only("like", UserText.Unknown("job", like, known.Select(job => job.Id).Distinct()));
        return JobDocuments.Of(model, run.Shop).Operations;
    }

    private static SimTime? Time(string field, double? units)
    {
        Require(field, units is { } given ? InputValues.CheckTime(given) : null);
        return units is null ? null : SimTime.FromUnits(units.Value);
    }

    /// <summary>A shop's own stop may begin before time 0.</summary>
    private static SimTime Instant(string field, double units) => new(Time(field, Math.Abs(units))!.Value.Ticks * Math.Sign(units));

    private static void Require(string field, string? cause)
    {
        if (cause is not null)
        {
            throw InputErrors.Only(field, cause);
        }
    }
}
