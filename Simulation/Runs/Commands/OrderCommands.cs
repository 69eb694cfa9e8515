using PetNMA.Shared;
using PetNMA.Shared.Runs;
using PetNMA.Shared.Shops;
using PetNMA.Simulation.Shops;
using static PetNMA.Simulation.Runs.Commands.CommandChecks;

namespace PetNMA.Simulation.Runs.Commands;

/// <summary>Orders that are added, cancelled and changed.</summary>
internal static class OrderCommands
{
    /// <summary>A release in the past means now.</summary>
    public static Action Add(Run run, Intervention.AddOrder order)
    {
        var document = order.Like is { } like ? order.Job with { Operations = RouteOf(run, like, order.Job.Operations.Count) } : order.Job;
        var job = OrderValidator.Validate(document, run.Shop, out var families);
        return () =>
        {
            if (run.Shop.Jobs.Any(other => UserText.Canonical(other.Id) == UserText.Canonical(job.Id)))
            {
                throw Conflict($"The run has a job {UserText.Quote(job.Id)} already.");
            }

            if (run.Shop.Operations.Length + job.Route.Length > ShopLimits.Operations
                || run.Shop.Operations.Concat(job.Route).Sum(operation => operation.Alternatives.Length) > ShopLimits.Alternatives)
            {
                throw new RefusalException(Refusal.TooLarge, "With this job the run would have more operations than a shop may.");
            }

            run.Failures.RequireHope(job, run.Shop);
            run.OrderBook.Admit(job with { Release = SimTime.Max(job.Release, run.Now) }, families);
        };
    }

    /// <summary>What has started is finished and stays in the plan; the rest leaves it, and the job is never late.</summary>
    public static Action Cancel(Run run, string id) => () =>
    {
        run.OrderBook.DropOpenWork(OpenJobNamed(run, id));
        run.FireTimed();
    };

    /// <summary>Null leaves a value as it is.</summary>
    public static Action Change(Run run, string id, double? due, double? weight)
    {
        Require("weight", weight is { } given ? InputValues.CheckAmount(given, ShopLimits.Weight) : null);
        Require("due", due is null && weight is null ? "give a due date, a weight, or both" : null);
        Require("due", InputValues.CheckDue(due ?? 0));
        return () =>
        {
            var job = OpenJobNamed(run, id);
            var was = run.Shop.Jobs[job];
            var changed = was with { Due = due is { } units ? SimTime.FromUnits(units) : was.Due, Weight = weight ?? was.Weight };
            if (changed != was)
            {
                run.Record(new RunEvent { Kind = EventKind.JobChanged, Job = id, Due = changed.Due?.Units, Weight = changed.Weight });
                run.OrderBook.ChangeJobs(RescheduleCause.ChangedOrder, id, run.Shop.Jobs.SetItem(job, changed));
            }
        };
    }

    private static IReadOnlyList<OperationDocument> RouteOf(Run run, string like, int ownOperations)
    {
        Require("like", ownOperations > 0 ? "stands beside \"operations\"; give one of them" : null);
        var known = run.Shop.Jobs.Where(job => !run.IsCancelled(job.Id)).Concat(run.Setup.Shop.Jobs).ToList();
        var model = known.Find(job => job.Id == like) ?? throw InputErrors.Only("like", UserText.Unknown("job", like, known.Select(job => job.Id).Distinct()));
        return JobDocuments.Of(model, run.Shop).Operations;
    }

    private static int OpenJobNamed(Run run, string id) => run.JobNamed(id) is var job && !run.Floor.IsComplete(job) && !run.IsCancelled(id)
        ? job
        : throw Conflict($"Job {UserText.Quote(id)} is {(run.IsCancelled(id) ? "cancelled" : "done")}.");
}
