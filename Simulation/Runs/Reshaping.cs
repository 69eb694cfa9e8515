using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs;

/// <summary>
/// The step from one net to the next when jobs come, go or change, or a calendar does. A net is built anew rather than
/// edited: every such change is rescheduled, which costs as much, and nets stay immutable. Jobs are matched by id. One
/// that stays keeps at least the operations that have begun, under their indices.
/// </summary>
internal sealed class Reshaping(Shop old, Shop shop)
{
    public PetriNet Net { get; } = new(shop);

    public int? OldJob(int job) => old.FindJob(shop.Jobs[job].Id);

    /// <summary><see cref="Floor.None"/> for one that has left.</summary>
    public int NewOperation(int oldOperation) =>
        oldOperation != Floor.None && shop.FindJob(old.Jobs[old.JobOf(oldOperation)].Id) is { } job
            ? shop.FindOperation(job, old.IndexOf(oldOperation)) ?? Floor.None
            : Floor.None;

    /// <summary>The plan in the new numbers. New jobs come last in its order, with the slots given for them.</summary>
    public Schedule Carry(Schedule plan, Func<int, Slot> slotOfNew)
    {
        var (slots, order) = (new Slot[shop.Operations.Length], new List<int>(shop.Operations.Length));
        var crews = new ImmutableArray<Turn>[plan.Crews.IsEmpty ? 0 : slots.Length];
        Array.Fill(crews, []);
        foreach (var was in plan.Order)
        {
            if (NewOperation(was) is not Floor.None and var operation)
            {
                slots[operation] = plan.Slots[was];
                order.Add(operation);
                if (crews.Length > 0)
                {
                    crews[operation] = plan.CrewOf(was);
                }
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

        return new Schedule([.. slots], [.. order]) { Crews = [.. crews] };
    }

    /// <summary>A link keeps its token, and a new link gets one if all before it is done. Each last operation that is done has one at its job's end.</summary>
    public ImmutableArray<JobToken> CarryJobs(Floor floor, SimTime now)
    {
        var before = SavedTokens.OfJobs(floor).Where(token => token.Index < old.Jobs[token.Job].Route.Length).ToDictionary(token => token.LinkIn(old));
        var (was, job) = (new int?[shop.Operations.Length], (int?)null);
        for (var operation = 0; operation < was.Length; operation++)
        {
            job = shop.PositionOf(operation) == 0 ? OldJob(shop.JobOf(operation)) : job;
            was[operation] = job is null ? null : old.FindOperation(job.Value, shop.IndexOf(operation));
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
        return [.. tokens, .. ended.Select(shop.JobOf).Select(done => new JobToken(done, shop.Jobs[done].Route.Length, -1, now))];
    }

    /// <summary>Work under way follows its machine's new calendar, unless it has a crew, which is mended next.</summary>
    public ImmutableArray<SavedMachine> CarryMachines(Floor floor, SimTime now) =>
    [
        .. SavedTokens.OfMachines(floor).Select((was, number) =>
        {
            var machine = was with
            {
                Operation = NewOperation(was.Operation),
                SetUpFor = NewOperation(was.SetUpFor),
                Load = was.Load.IsEmpty ? [] : [.. was.Load.Select(Carried)],
            };
            return was is { Duty: Duty.Work or Duty.Setup, Turns: null, Load.IsEmpty: true }
                ? machine with { ExpectedEnd = Moved(was.ExpectedEnd), ReadyAt = Moved(was.ReadyAt) }
                : machine;

            SavedShare Carried(SavedShare share) =>
                share with { Operation = NewOperation(share.Operation), ExpectedEnd = Moved(share.ExpectedEnd), ReadyAt = Moved(share.ReadyAt) };

            SimTime Moved(SimTime end) => end < now ? end : shop.Machines[number].Calendar.EndOf(now, old.Machines[number].Calendar.WorkBetween(now, end));
        }),
    ];

    public SavedResources? CarryResources(Floor floor) => SavedResources.Of(floor) is { } saved
        ? saved with { Equipped = [.. saved.Equipped.Select(NewOperation).Where(operation => operation != Floor.None)] }
        : null;
}
