using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// The step from one net to the next when jobs come, go or change, or a calendar does. A net is built anew rather than
/// edited: every such change is rescheduled, which costs as much, and nets stay immutable. Jobs are matched by id. One
/// that stays keeps the start of its route, with at least the operations that have begun.
/// </summary>
internal sealed class Reshaping(Shop old, Shop shop)
{
    public PetriNet Net { get; } = new(shop);

    public int? OldJob(int job) => old.FindJob(shop.Jobs[job].Id);

    /// <summary><see cref="Floor.None"/> for one that has left.</summary>
    public int NewOperation(int oldOperation) =>
        shop.FindJob(old.Jobs[old.JobOf(oldOperation)].Id) is { } job && old.IndexOf(oldOperation) < shop.Jobs[job].Route.Length
            ? shop.FirstOperationOf(job) + old.IndexOf(oldOperation)
            : Floor.None;

    /// <summary>The plan in the new numbers. New jobs come last in its order, with the slots given for them.</summary>
    public Schedule Carry(Schedule plan, Func<int, Slot> slotOfNew)
    {
        var (slots, order) = (new Slot[shop.Operations.Length], new List<int>(shop.Operations.Length));
        foreach (var was in plan.Order)
        {
            if (NewOperation(was) is not Floor.None and var operation)
            {
                slots[operation] = plan.Slots[was];
                order.Add(operation);
            }
        }

        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            for (var operation = shop.FirstOperationOf(job); OldJob(job) is null && operation <= shop.LastOperationOf(job); operation++)
            {
                slots[operation] = slotOfNew(operation);
                order.Add(operation);
            }
        }

        return new Schedule([.. slots], [.. order]);
    }

    /// <summary>A job at work shares its token with the machine, which carries it.</summary>
    public void CarryJobToken(int job, int firstOpen, Marking from, Marking to, SimTime now)
    {
        if (OldJob(job) is not { } was)
        {
            to.Put(Net.PlaceBefore(firstOpen), SimTime.Max(now, shop.Jobs[job].Release));
            return;
        }

        to.PutJobAt(job, from.JobAt(was));
        var oldOpen = old.FirstOperationOf(was) + firstOpen - shop.FirstOperationOf(job);
        var hasBegun = firstOpen > shop.FirstOperationOf(job);
        var (waiting, oldWaiting) = hasBegun ? (Net.PlaceAfter(firstOpen - 1), from.Net.PlaceAfter(oldOpen - 1)) : (Net.PlaceBefore(firstOpen), from.Net.PlaceBefore(oldOpen));
        to.Put(waiting, from.ReadyAt(oldWaiting));
        if (hasBegun)
        {
            // Where an interrupted operation waits to resume.
            to.Put(Net.PlaceBefore(firstOpen - 1), from.ReadyAt(from.Net.PlaceBefore(oldOpen - 1)));
        }

        if (old.Rules.Transport is not null && oldOpen <= old.LastOperationOf(was) && from.ReadyAt(from.Net.PlaceOf(from.Net.Depart(oldOpen))) is var arrival && arrival != SimTime.Never)
        {
            // A job that is cancelled on its way has nowhere to arrive.
            var goesOn = firstOpen <= shop.LastOperationOf(job);
            to.Put(goesOn ? Net.PlaceOf(Net.Depart(firstOpen)) : waiting, goesOn ? arrival : now);
        }
    }
}
