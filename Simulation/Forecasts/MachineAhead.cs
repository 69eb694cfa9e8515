using PetNMA.Simulation.Calendars;
using PetNMA.Simulation.Failures;
using PetNMA.Simulation.Nets;
using PetNMA.Simulation.Runs;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Forecasts;

/// <summary>One machine in a <see cref="DirectPass"/>: it takes its work in order, and meets its failures as the engine would.</summary>
internal sealed class MachineAhead(Shop shop, int machine, FailureModel model)
{
    private const int LeastFaultsAllowed = 1000;

    private readonly int mostFaults = Math.Max(LeastFaultsAllowed, FaultLimit.Most / shop.Machines.Length);
    private readonly Calendar calendar = shop.Machines[machine].Calendar;
    private readonly SimTime meanRepair = model.RepairsOf(machine).Mean;
    private readonly List<Failure> given = [];
    private int nextGiven;
    private long seed;
    private (RandomStream Uptimes, RandomStream Repairs)? streams;
    private Failure? wear;
    private SimTime busyTime;
    private (SimTime Since, SimTime Until, SimTime Expected)? outage;

    public SimTime FreeAt { get; private set; }

    /// <summary>When the latest failure struck.</summary>
    public SimTime FailedAt { get; private set; }

    public int Faults { get; private set; }

    /// <summary>A pass cannot pause, so it leaves a future with this many faults to the engine.</summary>
    public bool IsSwamped => Faults > mostFaults;

    /// <summary>When it first came back sooner than expected, among the failures met so far.</summary>
    public SimTime BackEarlyAt { get; private set; }

    private SimTime NextByClock => SimTime.Min(nextGiven < given.Count ? given[nextGiven].At : SimTime.Never, wear is { CountsBusyTime: false } next ? next.At : SimTime.Never);

    public void Begin(Future future)
    {
        var (start, token) = (future.Start, future.Start.Machines[machine]);
        given.Clear();
        (nextGiven, seed, streams, wear, Faults, BackEarlyAt) = (0, start.Seed, null, start.Failures.BusyWear[machine], 0, SimTime.Never);
        busyTime = Present.BusyTimeOf(token, start.Now);
        (FreeAt, outage) = token.Duty == Duty.Repair
            ? (token.ReadyAt, (start.DownSince[machine], token.ReadyAt, token.ExpectedEnd))
            : (start.Now, ((SimTime, SimTime, SimTime)?)null);
    }

    /// <summary>In the order of their instants.</summary>
    public void Expect(PendingFailure pending)
    {
        if (pending.Origin == FailureOrigin.Wear)
        {
            wear = pending.Failure;
        }
        else
        {
            given.Add(pending.Failure);
        }
    }

    /// <summary>Makes one attempt, or where work resumes one piece, and takes that off what is left. False if a fault ends it.</summary>
    public bool TryWork(SimTime notBefore, ref SimTime left)
    {
        var start = calendar.NextOpen(SimTime.Max(notBefore, FreeAt));
        while (NextByClock <= start && !IsSwamped)
        {
            FailByClock();
            start = calendar.NextOpen(SimTime.Max(start, FreeAt));
        }

        return TryWorkFrom(start, ref left);
    }

    /// <summary>Makes attempts until the work is done. False if it is swamped first.</summary>
    public bool TryFinish(SimTime notBefore, SimTime whole)
    {
        var left = whole;
        while (!TryWork(notBefore, ref left) && !IsSwamped)
        {
            left = shop.Rules.Resumes ? left : whole;
        }

        return !IsSwamped;
    }

    /// <summary>For a machine without work: the instant itself, or the end of the repair that it falls in.</summary>
    public SimTime UpAt(SimTime instant)
    {
        while (NextByClock <= SimTime.Max(instant, FreeAt) && !IsSwamped)
        {
            FailByClock();
        }

        return SimTime.Max(instant, FreeAt);
    }

    /// <summary>As <see cref="TryWork"/>, for work that has begun.</summary>
    public bool TryWorkFrom(SimTime start, ref SimTime left)
    {
        var (end, byClock) = (calendar.EndOf(start, left), NextByClock);
        var wornOut = wear is { CountsBusyTime: true } next && next.At - busyTime < left ? calendar.EndOf(start, next.At - busyTime) : SimTime.Never;
        FreeAt = SimTime.Min(end, SimTime.Min(byClock, wornOut));
        var (isDone, done) = (FreeAt == end, FreeAt == end ? left : calendar.WorkBetween(start, FreeAt));
        (busyTime, left) = (busyTime + done, left - done);
        if (!isDone && byClock <= wornOut)
        {
            FailByClock();
        }
        else if (!isDone)
        {
            Fail(wornOut, TakeWear());
        }

        return isDone;
    }

    /// <summary>Lets it stand until then: a repair that ends early moves the plan up, also on a machine with no work left.</summary>
    public void Idle(SimTime until)
    {
        while (NextByClock <= SimTime.Min(until, BackEarlyAt) && !IsSwamped)
        {
            FailByClock();
        }

        EndOutage();
    }

    private void FailByClock()
    {
        var at = NextByClock;
        Fail(at, nextGiven < given.Count && given[nextGiven].At == at ? given[nextGiven++] : TakeWear());
    }

    private Failure TakeWear()
    {
        var (failure, (uptimes, repairs)) = (wear!.Value, streams ?? FailureSource.WearStreams(seed, shop.Machines[machine].Id));
        var upFrom = failure.CountsBusyTime ? failure.At : failure.At + failure.Repair;
        wear = failure with { At = upFrom + model.UptimesOf(machine)!.Draw(ref uptimes), Repair = model.RepairsOf(machine).Draw(ref repairs) };
        streams = (uptimes, repairs);
        return failure;
    }

    private void Fail(SimTime at, Failure failure)
    {
        if (outage?.Until <= at)
        {
            EndOutage();
        }

        var (since, until, expected) = outage ?? (at, at, at);
        var estimate = failure.IsDrawn && model.Settings.HideRepairs == true ? meanRepair : failure.Repair;
        outage = (since, SimTime.Max(until, at + failure.Repair), SimTime.Max(outage is null ? at : EstimateAt(at + SimTime.Tick, since, expected), at + estimate));
        (FreeAt, FailedAt) = (SimTime.Max(FreeAt, at + failure.Repair), at);
        Faults++;
    }

    private void EndOutage()
    {
        if (outage is var (since, until, expected) && until < BackEarlyAt && EstimateAt(until, since, expected) > until)
        {
            BackEarlyAt = until;
        }

        outage = null;
    }

    /// <summary>The first estimate of an outage's end that does not lie before the instant.</summary>
    private SimTime EstimateAt(SimTime instant, SimTime since, SimTime expected)
    {
        while (expected < instant)
        {
            expected += Breakdowns.FurtherRepair(meanRepair, expected - since);
        }

        return expected;
    }
}
