using System.Collections.Immutable;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Runs.Saving;

/// <summary>A token of a job that is at no machine's work.</summary>
/// <param name="Index">The position in the job's route of the operation that it waits for. One past the route is the job's end.</param>
/// <param name="After">The position of the operation that it comes from, or -1.</param>
/// <param name="At">The machine where it is, or is on its way to.</param>
/// <param name="AfterJob">The job that it comes from, if that is another.</param>
internal readonly record struct JobToken(int Job, int Index, int After, SimTime ReadyAt, int At = Shop.Nowhere, bool InTransit = false, int? AfterJob = null)
{
    public static JobToken On(Shop shop, Link link, SimTime readyAt) =>
        new(shop.JobOf(link.To), shop.PositionOf(link.To), link.From < 0 ? -1 : shop.PositionOf(link.From), readyAt)
        {
            AfterJob = link.From >= 0 && shop.JobOf(link.From) != shop.JobOf(link.To) ? shop.JobOf(link.From) : null,
        };

    public Link LinkIn(Shop shop) => new(After < 0 ? Precedence.Release : shop.FirstOperationOf(AfterJob ?? Job) + After, shop.FirstOperationOf(Job) + Index);
}

/// <summary>A machine's own token with its colours, which a job at work shares, and the machine's tally.</summary>
/// <param name="ReadyAt">When its work, setup or repair really ends.</param>
/// <param name="WorkLeft">What is really left of an operation that waits to resume.</param>
internal readonly record struct SavedMachine(
    Duty Duty, bool IsOff, int Operation, SimTime ReadyAt, SimTime ExpectedEnd, SimTime WorkLeft, SimTime ExpectedWorkLeft, int Family, int FamilyInSetup,
        MachineTally Tally)
{
    /// <summary>The operation that it is being set up for, or was last.</summary>
    public int SetUpFor { get; init; } = Floor.None;

    /// <summary>The crew of what it has begun, if that needs one.</summary>
    public ImmutableArray<Turn>? Turns { get; init; }

    /// <summary>A shared machine has this in place of its one operation.</summary>
    public ImmutableArray<SavedShare> Load { get; init; } = [];

    public bool IsSuspended => Operation != Floor.None && Duty != Duty.Work;

    public IEnumerable<int> Running =>
        Operation != Floor.None && Duty == Duty.Work ? [Operation] : Load.Where(share => !share.IsSuspended).Select(share => share.Operation);
}

/// <summary>Tells a marking without the numbers of its net's places, so that it can be put into another net.</summary>
internal static class SavedTokens
{
    public static ImmutableArray<JobToken> OfJobs(Floor floor)
    {
        var (marking, net, shop) = (floor.Marking, floor.Net, floor.Shop);
        var tokens = ImmutableArray.CreateBuilder<JobToken>(shop.Jobs.Length);
        for (var link = 0; link < shop.Precedence.Links.Length; link++)
        {
            var arrival = floor.ArrivalOn(link);
            if (SimTime.Min(marking.ReadyAt(net.WaitingPlace(link)), arrival) is var ready && ready != SimTime.Never)
            {
                tokens.Add(JobToken.On(shop, shop.Precedence.Links[link], ready) with { At = marking.WorkpieceAt(link), InTransit = ready == arrival });
            }
        }

        for (var job = 0; job < shop.Jobs.Length; job++)
        {
            for (var ended = new Arc(net.Completion(job).Place); ended.Weight <= marking.Tokens(ended.Place); ended = ended with { Weight = ended.Weight + 1 })
            {
                tokens.Add(new JobToken(job, shop.Jobs[job].Route.Length, -1, marking.ReadyAt(ended)));
            }
        }

        return tokens.DrainToImmutable();
    }

    public static ImmutableArray<SavedMachine> OfMachines(Floor floor) =>
    [
        .. floor.Shop.Machines.Select((_, machine) => (View: floor[machine], Number: machine)).Select(each => new SavedMachine(
            each.View.Duty, each.View.IsOff, each.View.Operation, floor.RealEnd(each.Number), each.View.ExpectedEnd, each.View.Interruption.WorkLeft,
            each.View.Interruption.ExpectedWorkLeft, floor.Marking.FamilyOf(each.Number), floor.Marking.FamilyInSetup(each.Number), each.View.Tally)
        {
            SetUpFor = floor.Marking.SetUpFor(each.Number),
            Turns = floor.Crews?[each.Number]?.Turns,
            Load = floor.Index.LoadOn(each.Number) is null ? [] : SavedResources.LoadOn(floor, each.Number),
        }),
    ];

    public static Marking ToMarking(PetriNet net, ImmutableArray<JobToken> jobs, ImmutableArray<SavedMachine> machines, SavedResources? resources, SimTime now)
    {
        var marking = new Marking(net);
        foreach (var token in jobs)
        {
            Put(marking, token);
        }

        for (var machine = 0; machine < machines.Length; machine++)
        {
            var saved = machines[machine];
            var place = saved.Duty switch
            {
                Duty.Work when net.Shop.Machines[machine].IsShared => net.PlaceOf(net.Load(machine)),
                Duty.Work => net.PlaceOf(net.Start(saved.Operation, machine)),
                Duty.Setup => net.PlaceOf(net.SetUp(machine)),
                Duty.Repair => net.RepairPlace(machine),
                _ => net.FreePlace(machine),
            };
            marking.Put(place, saved.ReadyAt);
            marking.Hold(place, saved.ReadyAt, saved.Duty == Duty.Free ? null : saved.ExpectedEnd);
            marking.PutFamily(machine, saved.Family, saved.FamilyInSetup);
            marking.PutSetUpFor(machine, saved.SetUpFor);
            marking.PutShift(machine, saved.IsOff, now);
            if (saved.Operation != Floor.None)
            {
                marking.PutOperationAt(saved.Operation, machine);
            }

            if (saved.IsSuspended)
            {
                marking.Interrupt(saved.Operation, new Interruption(machine, saved.WorkLeft, saved.ExpectedWorkLeft));
            }
        }

        resources?.PutInto(marking, machines);
        return marking;
    }

    private static void Put(Marking marking, JobToken token)
    {
        var net = marking.Net;
        if (token.Index >= net.Shop.Jobs[token.Job].Route.Length)
        {
            marking.Add(new Arc(net.Completion(token.Job).Place), token.ReadyAt);
            return;
        }

        var link = net.Shop.Precedence.Links.IndexOf(token.LinkIn(net.Shop), net.Shop.Precedence.InputsOf(token.LinkIn(net.Shop).To).First);
        marking.Put(token.InTransit ? net.PlaceOf(net.Depart(link)) : net.WaitingPlace(link), token.ReadyAt);
        marking.PutWorkpieceAt(link, token.At);
    }
}
