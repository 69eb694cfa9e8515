using PetNMA.Shared;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Turns the ids and numbers of a command into the engine's, or refuses them with the field and the cause.</summary>
internal static class CommandChecks
{
    public static int MachineNamed(this Run run, string id) =>
        run.Shop.FindMachine(id) ?? throw InputErrors.Only("machine", UserText.Unknown("machine", id, run.Shop.Machines.Select(machine => machine.Id)));

    public static int JobNamed(this Run run, string id) =>
        run.Shop.FindJob(id) ?? throw InputErrors.Only("job", UserText.Unknown("job", id, run.Shop.Jobs.Select(job => job.Id)));

    public static int OperationNamed(this Run run, string id, int index)
    {
        var job = run.JobNamed(id);
        return run.Shop.FindOperation(job, index) ?? throw InputErrors.Only("index", NoSuchIndex(run.Shop.Jobs[job], index));
    }

    public static string NoSuchIndex(Job job, int index) => job.Finished.Any(step => step.Index == index)
        ? $"operation {index} of job {UserText.Quote(job.Id)} is finished, and not in the plan"
        : $"job {UserText.Quote(job.Id)} has the operations {job.IndexAt(0)} to {job.IndexAt(job.Route.Length - 1)}";

    public static RefusalException Conflict(string message) => new(Refusal.Conflict, message);

    public static string Words(string job, int index) => $"Step {index + 1} of job {UserText.Quote(job)}";

    public static SimTime? Time(string field, double? units)
    {
        Require(field, units is { } given ? InputValues.CheckTime(given) : null);
        return units is null ? null : SimTime.FromUnits(units.Value);
    }

    public static SimTime Time(string field, double units) => Time(field, (double?)units)!.Value;

    public static void Require(string field, string? cause)
    {
        if (cause is not null)
        {
            throw InputErrors.Only(field, cause);
        }
    }
}
