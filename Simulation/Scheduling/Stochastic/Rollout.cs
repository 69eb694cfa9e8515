using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;
using static PetNMA.Simulation.Scheduling.Stochastic.SimulatedFloor;

namespace PetNMA.Simulation.Scheduling.Stochastic;

/// <summary>
/// Chooses what each free machine does next, by playing each choice through the futures with a dispatch rule for all that follows.
/// The rest of the plan is what that rule is most likely to do, with as few changes as it can.
/// </summary>
internal sealed class Rollout
{
    // These are in mean operations. A machine may wait so long for work that is about to arrive.
    private const double LongestWait = 0.5;
    private const double LongestWaitForAnnounced = 1;
    private const double AnnouncedStandsFor = 4;
    private const double GainWorthAMove = 0.8;
    private const double ChoosesAheadBy = 0.7;
    private const double IdleTimeCountsFor = 4;

    private const int ReadyChoices = 4;
    private const int FuturesThatVote = 24;
    private const double FewestVotes = 0.12;

    private readonly Problem problem;
    private readonly Uncertainty uncertainty;
    private readonly Futures futures;
    private readonly Claim[][] claims;
    private readonly SimulatedFloor floor;
    private readonly ExpectedCost cost;
    private readonly SwitchPrice price;
    private readonly Timeline present;
    private int[] firstTwo;
    private double[]? costs;

    public Rollout(Problem problem, Futures futures, ExpectedCost cost, SwitchPrice price)
    {
        (this.problem, this.futures, this.cost, this.price, uncertainty) = (problem, futures, cost, price, problem.Uncertainty!);
        claims = Urgency.ByDueDates(futures, operation => problem.AlternativesOf(operation));
        floor = new SimulatedFloor(futures, claims) { Announced = price.Announced };
        (present, firstTwo) = (problem.NewTimeline(), [.. Enumerable.Repeat(None, 2 * problem.Shop.Machines.Length)]);
    }

    /// <summary>By future, for the choices that were made.</summary>
    public double[] Costs => costs ??= [.. Enumerable.Range(0, futures.Count).Select(future => Play(future, firstTwo))];

    /// <param name="mayGoOn">Is asked, with the work done so far, before each further choice is tried.</param>
    public Schedule Plan(Func<long, bool> mayGoOn)
    {
        var reach = uncertainty.ChoosesAhead ? MeanOperations(ChoosesAheadBy) : SimTime.Zero;
        var choices = Enumerable.Range(0, problem.Shop.Machines.Length)
            .Where(machine => present.MachineFreeAt(machine) <= SimTime.Max(uncertainty.Now, uncertainty.HeldUntil) + reach)
            .Select(machine => (Machine: machine, Operations: ChoicesFor(machine)))
            .Where(choice => choice.Operations.Count > 0)
            .ToList();
        foreach (var (machine, operations) in choices.OrderByDescending(choice => choice.Operations[0] == price.Announced[choice.Machine]))
        {
            firstTwo[2 * machine] = operations.FirstOrDefault(operation => !firstTwo.Contains(operation), None);
        }

        foreach (var (machine, operations) in choices)
        {
            foreach (var operation in operations.Where(operation => operation != firstTwo[2 * machine]).TakeWhile(_ => mayGoOn(floor.Work)))
            {
                Try(machine, operation);
            }
        }

        return AsPlanned(WithLikelySuccessors(mayGoOn));
    }

    private SimTime MeanOperations(double count) => new((long)(count * problem.Shop.MeanOperationTime.Ticks));

    /// <summary>The announced operation, the most urgent that are ready, and the most urgent that soon will be. None if nothing is ready.</summary>
    private List<int> ChoicesFor(int machine)
    {
        var free = present.MachineFreeAt(machine);
        var offers = (from operation in present.AvailableAtStart.ToArray()
                      from claim in claims[operation]
                      where claim.Mode.Machine == machine
                      orderby claim.At(free) descending
                      select (Operation: operation, Wait: present.ArrivalAt(operation, machine) - free)).ToList();
        var announced = offers.Where(offer => offer.Operation == price.Announced[machine] && offer.Wait <= MeanOperations(LongestWaitForAnnounced));
        var ready = offers.Where(offer => offer.Wait <= SimTime.Zero).Take(ReadyChoices).ToList();
        var coming = offers.Where(offer => offer.Wait > SimTime.Zero && offer.Wait <= MeanOperations(LongestWait)).Take(1);
        return ready.Count == 0 ? [] : [.. announced.Union(ready).Union(coming).Select(offer => offer.Operation)];
    }

    private double Play(int future, int[] bound)
    {
        floor.Dispatch(future, bound, uncertainty.Now + MeanOperations(IdleTimeCountsFor));
        return cost.Of(floor);
    }

    /// <summary>A machine that had the operation takes this one's in exchange, if it can.</summary>
    private void Try(int machine, int operation)
    {
        int[] trial = [.. firstTwo];
        if (Array.IndexOf(trial, operation) is >= 0 and var place)
        {
            trial[place] = trial[2 * machine] is var own && own != None && claims[own].Any(claim => claim.Mode.Machine == place / 2) ? own : None;
        }

        trial[2 * machine] = operation;
        if (PairedTest.CostsIfBetter(Costs, future => Play(future, trial), price.Of(trial) - price.Of(firstTwo), price.StandardErrors) is { } better)
        {
            (firstTwo, costs) = (trial, better);
        }
    }

    /// <summary>A busy machine keeps what it was told. One that needs a next operation gets the one that it takes in most futures.</summary>
    private int[] WithLikelySuccessors(Func<long, bool> mayGoOn)
    {
        int[] bound = [.. firstTwo];
        foreach (var (machine, next) in price.Announced.Index())
        {
            var stands = next != None && problem.Current!.Slots[next].Start <= uncertainty.Now + MeanOperations(AnnouncedStandsFor);
            bound[2 * machine] = bound[2 * machine] == None && stands && !firstTwo.Contains(next) ? next : bound[2 * machine];
        }

        var votes = Votes(bound);
        foreach (var contest in votes.Where(vote => vote.Place % 2 == 1 && vote.Share >= FewestVotes).GroupBy(vote => vote.Place))
        {
            bound[contest.Key] = BestSuccessor([.. contest.Where(vote => !bound.Contains(vote.Operation)).Take(ReadyChoices - 1)], mayGoOn);
        }

        foreach (var (place, operation, _) in votes)
        {
            bound[place] = bound[place] == None && !bound.Contains(operation) ? operation : bound[place];
        }

        return bound;
    }

    /// <summary>For the places that are still empty, the most likely first. A tie goes to the machine that has the operation now.</summary>
    private List<Vote> Votes(int[] bound)
    {
        var (votes, voters) = (new Dictionary<(int Place, int Operation), double>(), Math.Min(futures.Count, FuturesThatVote));
        for (var future = 0; future < voters; future++)
        {
            Play(future, firstTwo);
            for (var machine = 0; machine < price.Announced.Length; machine++)
            {
                var place = (2 * machine) + (firstTwo[2 * machine] == None ? 0 : 1);
                if (floor.Begun[place] is var operation && operation != None && bound[place] == None)
                {
                    votes[(place, operation)] = votes.GetValueOrDefault((place, operation)) + (problem.Current?.Slots[operation].Machine == machine ? 1.2 : 1);
                }
            }
        }

        return [.. votes.OrderByDescending(vote => vote.Value).ThenBy(vote => vote.Key).Select(vote => new Vote(vote.Key.Place, vote.Key.Operation, vote.Value / voters))];
    }

    /// <summary>What is announced is mostly kept, so the likely successors are played out too. A less likely one risks a switch later.</summary>
    private int BestSuccessor(List<Vote> likely, Func<long, bool> mayGoOn)
    {
        var (best, ofBest) = (likely.FirstOrDefault(new Vote(0, None, 0)), (double[]?)null);
        foreach (var rival in likely.Skip(1).TakeWhile(_ => mayGoOn(floor.Work)))
        {
            var (standing, trial) = (With(best), With(rival));
            ofBest ??= [.. Enumerable.Range(0, (futures.Count + 1) / 2).Select(future => Play(future, standing))];
            if (PairedTest.CostsIfBetter(ofBest, future => Play(future, trial), price.OfSwitch * (best.Share - rival.Share) / 2, standardErrors: 0) is { } better)
            {
                (best, ofBest) = (rival, better);
            }
        }

        return best.Operation;

        int[] With(Vote vote) => [.. firstTwo.Select((operation, place) => place == vote.Place ? vote.Operation : operation)];
    }

    /// <summary>Later work stays on its machine unless another would end it clearly sooner. The further off it is, the more that takes.</summary>
    private Schedule AsPlanned(int[] bound)
    {
        var own = claims.Select((all, operation) => all is null || !price.WasPlanned(operation) ? all : [.. all.Where(claim => claim.Mode.Machine == problem.Current!.Slots[operation].Machine)]);
        var planned = new SimulatedFloor(new Futures(problem.Shop, problem.Start, problem.Current), [.. own!]) { WaitsForUrgentWork = false };
        planned.Redirect = (operation, slot) =>
        {
            var others = claims[operation].Where(claim => !planned.IsBound(claim.Mode.Machine)).Select(claim => planned.Timeline.Try(operation, claim.Mode));
            var soonest = others.Append(slot).MinBy(other => other.End);
            return slot.End - soonest.End > MeanOperations(GainWorthAMove) + new SimTime((soonest.Start - uncertainty.Now).Ticks / 2) ? soonest : slot;
        };
        planned.Dispatch(0, bound);
        return Timetable.Compact(problem, planned.Timeline.Finish());
    }

    /// <param name="Share">Of the futures in which the operation takes that place among its machine's first two.</param>
    private readonly record struct Vote(int Place, int Operation, double Share);
}
