using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Server.Clock;

/// <summary>
/// A command that needs more than the run: its clock, its keys or its start. It is never stored, but the commands that it gives the run are.
/// </summary>
internal abstract record ClockCommand : RunCommand
{
    /// <summary>Gives the fault, if it made one.</summary>
    /// <param name="arrival">The command takes the simulated time of this timestamp.</param>
    public abstract Fault? Execute(ClockedRun run, long arrival);

    /// <param name="IdempotencyKey">A repeat with the same key gives the first answer, and breaks nothing.</param>
    public sealed record BreakOnce(FaultRequest Request, string? IdempotencyKey) : ClockCommand
    {
        public override Fault Execute(ClockedRun run, long arrival) => run.BreakOnce(Request, IdempotencyKey, By, arrival);
    }

    public sealed record SwitchFailures(bool On) : ClockCommand
    {
        public override Fault? Execute(ClockedRun run, long arrival) =>
            On == run.Lanes.Lead.Run.Failures.IsOn
                ? null
                : run.Execute(new SetFailures(FailureSwitch.Turn(run.Lanes.Lead, On, run.Clock.Mode)) { By = By }, arrival);
    }

    /// <summary>A machine's report, which may be repeated without harm. Any run takes down and up, and only a shadow run a start or an end.</summary>
    public sealed record ReceiveReport(MachineReport Message) : ClockCommand
    {
        /// <summary>An ISO date and time in place of the message's time. Only the run knows its zone and its clock.</summary>
        public string? Date { get; init; }

        /// <summary>A broker had retained it: it was sent at some unknown time, and the run may have heard it then.</summary>
        public bool IsOld { get; init; }

        public override Fault? Execute(ClockedRun run, long arrival)
        {
            var isShadow = run.Lanes.Lead.Run.IsShadow;
            return Message.State is ReportedState.Down or ReportedState.Up && (!isShadow || this is { IsOld: true, Date: null, Message.Time: null })
                ? run.Execute(new Signal(Message, IsOld) { By = By }, arrival)
                : isShadow ? run.ReportAtItsTime(this, arrival) : run.Execute(new Report(Message) { By = By }, arrival);
        }
    }

    public sealed record ChangeClock(ClockChange Change) : ClockCommand
    {
        public override Fault? Execute(ClockedRun run, long arrival)
        {
            run.SetClock(RunClock.Changed(run.Clock, Change), By, arrival);
            return null;
        }
    }

    public sealed record Step : ClockCommand
    {
        public override Fault? Execute(ClockedRun run, long arrival)
        {
            run.StepOnce(By, arrival);
            return null;
        }
    }

    /// <summary>Goes back to time zero and the first plan, under the same id.</summary>
    /// <param name="Seed">Null meets the same failures again.</param>
    public sealed record Restart(long? Seed = null) : ClockCommand
    {
        public override Fault? Execute(ClockedRun run, long arrival)
        {
            run.Restart(Seed, By, arrival);
            return null;
        }
    }
}
