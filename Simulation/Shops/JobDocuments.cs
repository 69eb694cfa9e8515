using PetNMA.Shared.Shops;

namespace PetNMA.Simulation.Shops;

internal static class JobDocuments
{
    /// <summary>The job by ids, with a time for each machine, and with what was done of it before time 0.</summary>
    public static JobDocument Of(Job job, Shop shop)
    {
        var operations = job.Route.Select(operation => Of(operation, job, shop)).ToList();
        foreach (var (index, operation) in job.Finished)
        {
            operations.Insert(Math.Min(index, operations.Count), Of(operation, job, shop) with { Finished = true });
        }

        return new JobDocument
        {
            Id = job.Id,
            Release = job.Release.Units,
            Due = job.Due?.Units,
            Weight = job.Weight,
            Quantity = job.Quantity == 1 ? null : job.Quantity,
            Part = job.Part,
            Customer = job.Customer,
            Operations = operations,
        };
    }

    /// <summary>The same work from its beginning, as for a new order that is like it.</summary>
    public static JobDocument Afresh(this JobDocument job) =>
        job with { Operations = [.. job.Operations.Select(operation => operation with { Finished = null, PiecesDone = null, RunningOn = null })] };

    private static OperationDocument Of(Operation operation, Job job, Shop shop) => new()
    {
        Step = operation.Step,
        Name = operation.Name,
        Family = operation.Family == Shop.NoFamily ? null : shop.Rules.Families[operation.Family],
        Wait = operation.Wait == SimTime.Zero ? null : operation.Wait.Units,
        Machines = operation.WithPiecesDone(job.Quantity).Alternatives.ToDictionary(
            choice => shop.Machines[choice.Machine].Id, choice => operation.ModeOn(choice.Machine).Workers.IsEmpty ? choice.Duration.Units : 0),
        Modes = operation.Modes.IsEmpty ? null : operation.Alternatives.Zip(operation.Modes).Where(pair => pair.Second != Mode.Plain)
            .ToDictionary(pair => shop.Machines[pair.First.Machine].Id, pair => Of(pair.Second, shop)),
        After = operation.After,
        Needs = operation.Needs.Where(id => shop.FindJob(id) is not null).ToList() is [_, ..] needs ? needs : null,
        Release = operation.Release == SimTime.Zero ? null : operation.Release.Units,
        Tools = operation.Tools.IsEmpty ? null : operation.Tools.ToDictionary(use => shop.Tools[use.Tool].Id, use => use.Count),
        Size = operation.Size == 1 ? null : operation.Size,
        PiecesDone = operation.PiecesDone == 0 ? null : operation.PiecesDone,
        RunningOn = operation.RunningOn is { } machine ? shop.Machines[machine].Id : null,
    };

    private static ModeDocument Of(Mode mode, Shop shop) => new()
    {
        PerPiece = mode.PerPiece == SimTime.Zero ? null : mode.PerPiece.Units,
        Setup = mode.Setup?.Units,
        Workers = mode.Workers.IsEmpty ? null : mode.Workers.ToDictionary(time => shop.Workers[time.Worker].Id, time => time.Duration.Units),
    };
}
