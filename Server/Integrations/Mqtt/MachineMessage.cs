using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Server.Integrations.Mqtt;

/// <summary>What is published of a machine. It holds no present time, so it changes only when the machine or its plan does.</summary>
internal sealed record MachineMessage(
    MachineState State,
    string Machine,
    string TimeUnit,
    double Since,
    double? Until,
    bool? Estimated,
    string? Job,
    int? Index,
    IReadOnlyList<NextOperation> Next)
{
    public const int MostNext = 5;

    public static IEnumerable<MachineMessage> AllOf(RunSnapshot run)
    {
        var planned = run.Plan.Operations.Where(operation => operation.State == OperationState.Planned).ToLookup(operation => operation.Machine);
        return run.Machines.Select(machine => new MachineMessage(
            machine.State, machine.Id, run.TimeUnit, machine.Since, machine.Until, machine.Estimated, machine.Job, machine.Index, NextOf(planned[machine.Id])));
    }

    private static List<NextOperation> NextOf(IEnumerable<PlannedOperation> planned) =>
        [.. planned.OrderBy(next => (next.Start, next.End)).Take(MostNext).Select(next => new NextOperation(next.Job, next.Index, next.Start, next.End))];
}

internal sealed record NextOperation(string Job, int Index, double Start, double End);
