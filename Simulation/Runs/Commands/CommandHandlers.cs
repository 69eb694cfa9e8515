using System.Diagnostics;
using PetNMA.Shared.Runs;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>
/// The one handler of each command. It checks what the user gave, and returns the change, which the run makes once it has come to
/// the command's instant. A change that is refused leaves all else as it was.
/// </summary>
internal static class CommandHandlers
{
    /// <summary>The change gives the fault, if it makes one. Null if there is nothing to do.</summary>
    public static Func<Fault?>? ChangeFor(Run run, RunCommand command) => command switch
    {
        RunCommand.Break(var request) => MachineCommands.Break(run, request),
        RunCommand.BreakAny => MachineCommands.BreakAny(run),
        RunCommand.Signal(var level, var isOld) => MachineCommands.Signal(run, level, isOld),
        RunCommand.Report(var report) => ReportCommands.Report(run, report),
        _ => WithNoFault(command switch
        {
            RunCommand.Repair(var machine) => MachineCommands.Repair(run, machine),
            RunCommand.SetFailures(var settings, var planEnd) => MachineCommands.SetFailures(run, settings, planEnd),
            RunCommand.DismissReport(var id) => () => run.Reports?.Refused.Dismiss(refused => refused.Id == id),
            RunCommand.Reschedule => () => run.Disturb(new Disturbance(RescheduleCause.Request)),
            RunCommand.SetClock(var clock) => () => run.ChangeClock(clock),
            RunCommand.Conclude answer => PlanCommands.Conclude(run, answer),
            RunCommand.Intervene(Intervention.AddOrder order) => OrderCommands.Add(run, order),
            RunCommand.Intervene(Intervention.CancelOrder(var job)) => OrderCommands.Cancel(run, job),
            RunCommand.Intervene(Intervention.ChangeOrder(var job, var due, var weight)) => OrderCommands.Change(run, job, due, weight),
            RunCommand.Intervene(Intervention.ReportProgress(var job, var index, var remaining)) => ReportCommands.Progress(run, job, index, remaining),
            RunCommand.Intervene(Intervention.CorrectRepair correction) => MachineCommands.CorrectRepair(run, correction),
            RunCommand.Intervene(Intervention.AddStop stop) => StopCommands.Add(run, stop),
            RunCommand.Intervene(Intervention.ChangeStop change) => StopCommands.Change(run, change),
            RunCommand.Intervene(Intervention.PinOperation(var job, var index, var machine)) => PlanCommands.Pin(run, job, index, machine),
            RunCommand.Intervene(Intervention.KeepNext(var next)) => PlanCommands.Freeze(run, next),
            RunCommand.Intervene(Intervention.Unpin(var job, var index)) => PlanCommands.Unpin(run, job, index),
            RunCommand.Intervene(Intervention.AddAbsence absence) => WorkerCommands.AddAbsence(run, absence),
            RunCommand.Intervene(Intervention.EndAbsence(var worker)) => WorkerCommands.EndAbsence(run, worker),
            _ => throw new UnreachableException(),
        }),
    };

    private static Func<Fault?> WithNoFault(Action change) => () =>
    {
        change();
        return null;
    };
}
