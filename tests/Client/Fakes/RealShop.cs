using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Tests.Fakes;

/// <summary>Steps that give the sample run what a real shop has.</summary>
internal static class RealShop
{
    /// <summary>Time 0 is Saturday 24 October 2026 at 22:00 in Berlin. At 300 min the clocks go back from 03:00 to 02:00.</summary>
    public static RunSnapshot Dated(this RunSnapshot run) =>
        run with { Start = new DateTimeOffset(2026, 10, 24, 22, 0, 0, TimeSpan.FromHours(2)), TimeZone = "Europe/Berlin" };

    public static RunSnapshot WithMachine(this RunSnapshot run, string id, Func<MachineStatus, MachineStatus> change) =>
        run with { Machines = [.. run.Machines.Select(machine => machine.Id == id ? change(machine) : machine)] };

    /// <summary>The lathe has a break from 10 to 40, so the last 2.5 of job A's 12.5 min come after it.</summary>
    public static RunSnapshot InABreak(this RunSnapshot run) => run
        .WithOperation(new("A", 0, "Lathe", 0, 42.5) { State = OperationState.Running, Segments = [new(0, 10), new(40, 42.5)] })
        .WithMachine("Lathe", lathe => lathe with { State = MachineState.Off, Since = 10, Until = 40, BusyTime = 10 }) with
    {
        Calendars = [new("Lathe", [new(10, 40)])],
    };

    /// <summary>Ann turns 20 shafts on the lathe. Ben is to set up and run the mill, for a step that needs job B.</summary>
    public static RunSnapshot Staffed(this RunSnapshot run) => run
        .WithOperation(new("A", 0, "Lathe", 0, 12.5) { State = OperationState.Running, Crew = [new("Ann", 0, 12.5)] })
        .WithOperation(new("A", 1, "Mill", 12.5, 32.5) { State = OperationState.Planned, SetupStart = 11, Crew = [new("Ben", 11, 20), new("Ann", 20, 32.5)] })
        .WithMachine("Lathe", lathe => lathe with { Worker = "Ann" }) with
    {
        Jobs = [run.Jobs[0] with { Part = "PN-7", Quantity = 20, Steps = [new(0, "10", "Turn"), new(1, "20")], Needs = [new(1, "B")] }, run.Jobs[1]],
        Workers = [new("Ann", WorkerState.Working) { Machine = "Lathe" }, new("Ben", WorkerState.Free)],
        WorkerCalendars = [new("Ann", [], []), new("Ben", [], [])],
        Stuck = [],
    };

    /// <summary>Ben has called in sick at 10, and only he can do the step that waits at the mill.</summary>
    public static RunSnapshot WithBenSick(this RunSnapshot run) => run.WithMachine("Mill", mill => mill with { AwaitsWorker = true }) with
    {
        Workers = [run.Workers![0], new("Ben", WorkerState.Absent) { Until = 490, Estimated = true }],
        WorkerCalendars = [run.WorkerCalendars![0], new("Ben", [new(10, 490)], [new(10, 490)])],
        Stuck = [new("A", 1, ["Ben"])],
    };

    public static RunSnapshot WithEstimate(this RunSnapshot run, string machine, double until) =>
        run.WithMachine(machine, status => status with { Until = until, Estimated = true });
}
