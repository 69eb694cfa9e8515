using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Shadow;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>What the floor says of its work.</summary>
internal static class ReportCommands
{
    /// <summary>The report's own time may lie before its arrival.</summary>
    public static Func<Fault?>? Report(Run run, MachineReport report)
    {
        if (!run.IsShadow)
        {
            throw Conflict("This run simulates its floor, and takes no report of a start or an end. Create a run with \"shadow\": true.");
        }

        var errors = new InputErrors();
        foreach (var (field, cause) in new[]
        {
            ("machine", InputValues.CheckId(report.Machine)),
            ("state", Enum.IsDefined(report.State) ? null : "is not known"),
            ("job", report is { Job: null, State: ReportedState.Down or ReportedState.Up } ? null : InputValues.CheckId(report.Job)),
            ("time", report.Time is { } time ? InputValues.CheckAmount(Math.Abs(time), 1000 * SimTime.MaxUnits) : null),
            ("repair", report.Repair is { } repair ? InputValues.CheckTime(repair) : null),
        }.Where(check => check.Item2 is not null))
        {
            errors.Add(field, cause!);
        }

        errors.ThrowIfAny();
        return run.IsFinished && run.Judge(report).Judge() is Verdict.Repeated ? null : () => run.Reports!.Take(report);
    }

    /// <summary>Says how much work a running operation has left. With none it ends now.</summary>
    public static Action Progress(Run run, string job, int index, double remaining)
    {
        var work = Time("remaining", remaining);
        return () =>
        {
            var operation = run.OperationNamed(job, index);
            var (machine, _, expected) = run.Plan.Slots[operation];
            if (run.Floor.IsOpen(operation) || run.Floor.IsDone(operation))
            {
                throw Conflict($"{Words(job, index)} is not running: it {(run.Floor.IsOpen(operation) ? "has not started" : "is done")}.");
            }

            run.Floor.SetWorkLeft(operation, machine, run.Now, work);
            var end = run.Floor.ExpectedEndOf(operation, machine, run.Now);
            run.Recorder.Estimated(machine, operation, end, run.Now);
            var deviation = run.Deviations.OfWork(machine, operation, expected, end);
            run.Disturb(deviation with { IsSlight = end == expected, ExpectedEnd = end > run.Now || run.IsShadow ? end : null });
            run.FireTimed();
        };
    }
}
