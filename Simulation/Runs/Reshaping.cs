using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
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

    public ImmutableArray<JobToken> Carry(ImmutableArray<JobToken> tokens, SimTime now) =>
        [.. shop.Jobs.Select((job, number) => OldJob(number) is { } was ? tokens[was] : new JobToken(0, Shop.Nowhere, SimTime.Max(now, job.Release), null, null))];

    /// <summary>Work under way follows its machine's new calendar.</summary>
    public ImmutableArray<SavedMachine> Carry(ImmutableArray<SavedMachine> machines, SimTime now) =>
    [
        .. machines.Select((machine, number) =>
        {
            var post = machine.Post with { Operation = machine.Post.Operation == Floor.None ? Floor.None : NewOperation(machine.Post.Operation) };
            return post.Duty is Duty.Work or Duty.Setup
                ? machine with { Post = post with { ExpectedEnd = Moved(post.ExpectedEnd) }, ReadyAt = Moved(machine.ReadyAt) }
                : machine with { Post = post };

            SimTime Moved(SimTime end) => end < now ? end : shop.Machines[number].Calendar.EndOf(now, old.Machines[number].Calendar.WorkBetween(now, end));
        }),
    ];
}
