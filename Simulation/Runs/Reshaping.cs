using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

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

    /// <summary>A link keeps its token, and a new link gets one if all before it is done. Each last operation that is done has one at its job's end.</summary>
    public ImmutableArray<JobToken> CarryJobs(Floor floor, SimTime now)
    {
        var before = SavedTokens.OfJobs(floor).Where(token => token.Index < old.Jobs[token.Job].Route.Length).ToDictionary(token => token.LinkIn(old));
        var was = new int?[shop.Operations.Length];
        for (var operation = 0; operation < was.Length; operation++)
        {
            was[operation] = shop.IndexOf(operation) > 0 ? was[operation - 1] + 1
                : OldJob(shop.JobOf(operation)) is { } job ? old.FirstOperationOf(job) : null;
        }

        var tokens = ImmutableArray.CreateBuilder<JobToken>();
        foreach (var link in shop.Precedence.Links)
        {
            var (from, to) = (link.From == Precedence.Release ? link.From : was[link.From], was[link.To]);
            if (from is not null && to is not null && before.TryGetValue(new Link(from.Value, to.Value), out var kept))
            {
                tokens.Add(JobToken.On(shop, link, kept.ReadyAt) with { At = kept.At, InTransit = kept.InTransit });
            }
            else if (from is not null && (from == Precedence.Release || floor.IsDone(from.Value)) && (to is null || floor.IsOpen(to.Value)))
            {
                tokens.Add(JobToken.On(shop, link, SimTime.Max(now, shop.Jobs[shop.JobOf(link.To)].Release)));
            }
        }

        var ended = Enumerable.Range(0, was.Length).Where(operation => was[operation] is { } same && floor.IsDone(same) && Net.EndsJob(operation));
        return [.. tokens, .. ended.Select(shop.JobOf).Select(job => new JobToken(job, shop.Jobs[job].Route.Length, -1, now))];
    }

    /// <summary>Work under way follows its machine's new calendar.</summary>
    public ImmutableArray<SavedMachine> CarryMachines(Floor floor, SimTime now) =>
    [
        .. SavedTokens.OfMachines(floor).Select((was, number) =>
        {
            var machine = was with { Operation = was.Operation == Floor.None ? Floor.None : NewOperation(was.Operation) };
            return was.Duty is Duty.Work or Duty.Setup ? machine with { ExpectedEnd = Moved(was.ExpectedEnd), ReadyAt = Moved(was.ReadyAt) } : machine;

            SimTime Moved(SimTime end) => end < now ? end : shop.Machines[number].Calendar.EndOf(now, old.Machines[number].Calendar.WorkBetween(now, end));
        }),
    ];
}
