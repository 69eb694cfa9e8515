using PetNMA.Client.Figures;
using PetNMA.Client.Machines;
using PetNMA.Client.Reschedules;
using PetNMA.Client.Shell;
using PetNMA.Client.Workers;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Display;

/// <summary>What one glance at the wall should tell.</summary>
/// <param name="Only">The machine that is down, when it is the only one.</param>
internal sealed record Verdict(string Kind, string Icon, string Headline, string Detail, MachineStatus? Only = null)
{
    private const int MostNames = 4;

    /// <param name="machines">All that the display is about, on whichever page.</param>
    public static Verdict Of(RunSnapshot run, IReadOnlyList<MachineStatus> machines)
    {
        if (run.Trouble is { } trouble)
        {
            return new("trouble", "error", "The server has paused this run", trouble);
        }

        var jobs = JobCounts.Of(run);
        var late = run.State == RunState.Finished ? jobs.Late : jobs.RunningLate;
        if (run.State == RunState.Finished)
        {
            var lateness = late == 0 ? "" : $", {Numbers.Short(late)} of them late";
            return new("finished", "flag", "All work is done", $"{Numbers.Count(jobs.Done + jobs.Open, "job")} in {Numbers.Time(run.Plan.Makespan, run.TimeUnit)}{lateness}");
        }

        var paused = run.State == RunState.Paused;
        MachineStatus[] down = [.. machines.Where(machine => machine.State == MachineState.Down).OrderByDescending(FaultWords.DownSince)];
        if (down.Length > 0)
        {
            var prefix = paused ? "Paused · " : "";
            return down is [var only]
                ? new("fault", "warning", $"{prefix}{only.Id} is down", Story(run, only), only)
                : new("fault", "warning", $"{prefix}{Numbers.Short(down.Length)} machines are down", Names(down));
        }

        if (WorkerWords.Stuck(run) is { } stuck)
        {
            return new("stuck", "person_off", $"{(paused ? "Paused · " : "")}Work is stuck", stuck);
        }

        List<string> absent = [.. (run.Workers ?? []).Where(worker => worker.State == WorkerState.Absent).Select(worker => worker.Id)];
        var load = Load(machines) + (absent.Count == 0 ? "" : $" · {Shell.Names.Listed(absent)} absent");
        return (paused, late) switch
        {
            (true, _) => new("paused", "pause_circle", "Paused", "The shop's clock is stopped. No machine is down."),
            _ when run.Orders is { Overloaded: true } orders => new("overloaded", "inbox", "Too many orders", OrderWords.Trouble(orders)!),
            _ when machines.Count > 0 && machines.All(machine => machine.State == MachineState.Off) => new(
                "off",
                "bedtime",
                $"No work until {Instants.Of(run).WithUnit(machines.Min(machine => machine.Until ?? run.Time))}",
                late == 0 ? "A break or a planned stop" : $"A break or a planned stop · {Numbers.Count(late, "job")} running late"),
            (_, 0) => new("well", "check_circle", "All is well", load),
            _ => new("late", "schedule", "All machines are up", $"{load} · {Numbers.Count(late, "job")} running late"),
        };
    }

    private static string Load(IReadOnlyList<MachineStatus> machines)
    {
        int In(MachineState state) => machines.Count(machine => machine.State == state && machine.AwaitsWorker is not true);
        var waiting = machines.Count(machine => machine.AwaitsWorker is true) is > 0 and var count ? $", {Numbers.Short(count)} waiting for an operator" : "";
        string Also(MachineState state, string words) => In(state) == 0 ? "" : $", {Numbers.Short(In(state))} {words}";
        return $"{Numbers.Short(In(MachineState.Busy))} working{Also(MachineState.Setup, "setting up")}{waiting}, "
            + $"{Numbers.Short(In(MachineState.Idle))} idle{Also(MachineState.Off, "off")}";
    }

    private static string Story(RunSnapshot run, MachineStatus machine) =>
        run.Reschedules.LastOrDefault(story => story.Cause is RescheduleCause.Fault or RescheduleCause.RepairOverdue or RescheduleCause.RepairCorrected
            && story.Machine == machine.Id && story.At >= FaultWords.DownSince(machine)) is { } latest
            ? $"{RescheduleWords.Released(latest, run)} {RescheduleWords.Consequence(latest, run)}".TrimStart()
            : $"Down since {Instants.Of(run).WithUnit(FaultWords.DownSince(machine))}.";

    private static string Names(MachineStatus[] down) =>
        string.Join(" · ", down.Take(MostNames).Select(machine => machine.Id))
        + (down.Length > MostNames ? $" and {Numbers.Short(down.Length - MostNames)} more" : "");
}
