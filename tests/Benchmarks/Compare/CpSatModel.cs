using System.Numerics;
using Google.OrTools.Sat;
using PetNMA.Simulation;
using PetNMA.Simulation.Scheduling;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Benchmarks.Compare;

/// <summary>
/// A problem as a CP-SAT user would model it: optional intervals that may not overlap, one cumulative constraint for
/// identical machines, and a circuit for each machine with setups. The current plan is a hint for every variable.
/// </summary>
internal sealed class CpSatModel
{
    private readonly Problem problem;
    private readonly Shop shop;
    private readonly MachinePools pools;
    private readonly Dictionary<int, Activity> activities = [];

    // The greatest common divisor of all times, in ticks. Small domains help the solver.
    private readonly long grain;
    private readonly long horizon;

    public CpSatModel(Problem problem)
    {
        (this.problem, shop) = (problem, problem.Shop);
        var open = Enumerable.Range(0, shop.Operations.Length).Where(problem.IsOpen).ToList();
        pools = new MachinePools(problem, open);
        var durations = open.ConvertAll(operation => problem.AlternativesOf(operation).Select(choice => choice.Duration));
        List<SimTime> lags = [SimTime.Zero, .. Lags(open).Distinct()];
        List<SimTime> instants = [.. problem.Start.Workpieces.Select(workpiece => workpiece.FreeAt), .. problem.MachineFreeAt, .. problem.Current?.Slots.Select(slot => slot.End) ?? []];
        var dueDates = problem.Objective.TardinessWeight > 0 ? shop.Jobs.Select(job => job.Due.GetValueOrDefault()) : [];
        grain = Divisor(durations.SelectMany(times => times).Concat(lags).Concat(instants).Concat(dueDates).Select(time => time.Ticks));
        horizon = (instants.Max(time => time.Ticks) + durations.Sum(times => times.Max(time => time.Ticks) + lags.Max(lag => lag.Ticks))) / grain;

        open.ForEach(AddActivity);
        foreach (var pool in activities.Values.SelectMany(activity => activity.Choices).GroupBy(choice => choice.Machine))
        {
            AddPool(pool.Key, [.. pool]);
        }

        AddObjective();
    }

    public CpModel Model { get; } = new();

    /// <summary>Work that pauses over a break has no fixed length, which this model needs.</summary>
    public static bool Fits(Shop shop) => shop.Machines.All(machine => machine.Calendar.IsAlways);

    /// <summary>A solution as a plan. Throws unless its times stand as they are, and the net can fire it.</summary>
    public Schedule Read(IList<long> solution)
    {
        var slots = new Slot[shop.Operations.Length];
        foreach (var (operation, activity) in activities)
        {
            var machine = activity.Choices.Single(choice => solution[choice.IsTaken.Index] == 1).Machine;
            var start = new SimTime(solution[activity.Start.Index] * grain);
            slots[operation] = new Slot(machine, start, start + shop.Operations[operation].DurationOn(machine));
        }

        var order = Schedule.FromSlots(shop, [.. slots]).Order.Where(problem.IsOpen).ToArray();
        pools.Assign(order, slots);
        var plan = Timetable.Build(problem, order, slots, keepStarts: true);
        Planner.FireThroughNet(problem, plan);
        return order.All(operation => plan.Slots[operation].Start == slots[operation].Start)
            ? plan
            : throw new InvalidOperationException($"{shop.Name}: CP-SAT's plan starts an operation sooner than the shop allows.");
    }

    private static long Divisor(IEnumerable<long> numbers) => Math.Max(1, (long)numbers.Aggregate(BigInteger.Zero, (divisor, number) => BigInteger.GreatestCommonDivisor(divisor, number)));

    private IEnumerable<SimTime> Lags(List<int> open)
    {
        var machines = Enumerable.Range(0, shop.UsesOnly(ShopFeatures.None) ? 0 : shop.Machines.Length);
        var families = open.Select(operation => shop.Operations[operation].Family).Concat(problem.MachineFamily).Distinct().ToList();
        return machines.SelectMany(_ => machines, shop.TransportTime).Concat(
            from operation in open from choice in problem.AlternativesOf(operation) from family in families select shop.SetupTime(choice.Machine, family, operation));
    }

    private void AddActivity(int operation)
    {
        var (job, now) = (shop.JobOf(operation), problem.Current?.Slots[operation]);
        var start = Variable(Grains(problem.JobFreeAt(job)), horizon, Grains(now?.Start));
        var choices = problem.AlternativesOf(operation).Where(choice => pools.LeaderOf(choice.Machine) == choice.Machine)
            .Select(choice => new Choice(operation, choice.Machine, Grains(choice.Duration), Flag(now is { } slot && pools.LeaderOf(slot.Machine) == choice.Machine))).ToList();
        Model.AddExactlyOne(choices.Select(choice => choice.IsTaken));
        var end = start + choices[0].Length;
        if (choices.Count > 1)
        {
            var length = Variable(choices.Min(choice => choice.Length), choices.Max(choice => choice.Length), Grains(now?.End - now?.Start));
            end = Variable(0, horizon, Grains(now?.End));
            Model.NewIntervalVar(start, length, end, "");
            choices.ForEach(choice => Model.Add(length == choice.Length).OnlyEnforceIf(choice.IsTaken));
        }

        activities[operation] = new Activity(start, end, choices);
        if (operation == problem.FirstOpen(job))
        {
            choices.ForEach(to => Model.Add(start >= Grains(problem.JobFreeAt(job) + shop.TransportTime(problem.Start.Workpieces[operation].Machine, to.Machine))).OnlyEnforceIf(to.IsTaken));
            return;
        }

        var before = activities[operation - 1];
        var trips = before.Choices.SelectMany(_ => choices, (from, to) => (From: from, To: to, Length: Grains(shop.TransportTime(from.Machine, to.Machine)))).ToList();
        var shortest = trips.Min(trip => trip.Length);
        Model.Add(start >= before.End + shortest);
        foreach (var trip in trips.Where(trip => trip.Length > shortest))
        {
            Model.Add(start >= before.End + trip.Length).OnlyEnforceIf([trip.From.IsTaken, trip.To.IsTaken]);
        }
    }

    private void AddPool(int leader, List<Choice> work)
    {
        var intervals = work.ConvertAll(choice => Model.NewOptionalFixedSizeIntervalVar(StartOf(choice), choice.Length, choice.IsTaken, ""));
        if (pools.MembersOf(leader) is { Count: > 1 } members)
        {
            var cumulative = Model.AddCumulative(members.Count);
            intervals.AddRange(members.Select(machine => Model.NewFixedSizeIntervalVar(LinearExpr.Constant(0), Grains(problem.MachineFreeAt[machine]), "")));
            intervals.ForEach(interval => cumulative.AddDemand(interval, 1));
            return;
        }

        Model.AddNoOverlap(intervals);
        work.ForEach(choice => Model.Add(StartOf(choice) >= Grains(problem.MachineFreeAt[leader])).OnlyEnforceIf(choice.IsTaken));
        if (shop.Machines[leader].Setups is not null)
        {
            AddSetups(leader, work);
        }
    }

    /// <summary>A circuit from the machine's present state, which is node 0, through the work that it takes.</summary>
    private void AddSetups(int machine, List<Choice> work)
    {
        var circuit = Model.AddCircuit();
        var nodeOf = work.Index().ToDictionary(entry => entry.Item.Operation, entry => entry.Index + 1);
        List<int> tour = [0, .. problem.Current?.Order.Where(operation => nodeOf.ContainsKey(operation) && problem.Current.Slots[operation].Machine == machine).Select(operation => nodeOf[operation]) ?? [], 0];
        var arcsNow = tour.Zip(tour.Skip(1)).ToHashSet();
        Arc(0, 0);
        foreach (var next in work)
        {
            var node = nodeOf[next.Operation];
            circuit.AddArc(node, node, next.IsTaken.Not());
            Arc(node, 0);
            Model.Add(StartOf(next) >= Grains(problem.MachineFreeAt[machine] + shop.SetupTime(machine, problem.MachineFamily[machine], next.Operation))).OnlyEnforceIf(Arc(0, node));
            foreach (var last in work.Where(last => last.Operation != next.Operation))
            {
                var setup = Grains(shop.SetupTime(machine, shop.Operations[last.Operation].Family, next.Operation));
                Model.Add(StartOf(next) >= StartOf(last) + last.Length + setup).OnlyEnforceIf(Arc(nodeOf[last.Operation], node));
            }
        }

        BoolVar Arc(int from, int to)
        {
            var isUsed = Flag(arcsNow.Contains((from, to)));
            circuit.AddArc(from, to, isUsed);
            return isUsed;
        }
    }

    private void AddObjective()
    {
        var terms = new List<(IntVar Time, double Weight)>();
        var lastOperations = Enumerable.Range(0, shop.Jobs.Length).Select(shop.LastOperationOf).Where(problem.IsOpen).ToList();
        if (problem.Objective.MakespanWeight > 0)
        {
            var makespan = Variable(Enumerable.Range(0, shop.Jobs.Length).Max(job => Grains(problem.JobFreeAt(job))), horizon, problem.Current?.Slots.Max(slot => Grains(slot.End)) ?? 0);
            lastOperations.ForEach(last => Model.Add(makespan >= activities[last].End));
            terms.Add((makespan, problem.Objective.MakespanWeight));
        }

        foreach (var last in lastOperations)
        {
            if (problem.Objective.TardinessWeight > 0 && shop.Jobs[shop.JobOf(last)] is { Due: { } due } job)
            {
                var tardiness = Variable(0, horizon, Math.Max(0, Grains(problem.Current?.Slots[last].End - due)));
                Model.Add(tardiness >= activities[last].End - Grains(due));
                terms.Add((tardiness, job.Weight * problem.Objective.TardinessWeight));
            }
        }

        var weights = terms.ConvertAll(term => (long)Math.Round(term.Weight * 1e6));
        var divisor = Divisor(weights);
        Model.Minimize(LinearExpr.WeightedSum(terms.Select(term => term.Time), weights.Select(weight => weight / divisor)));
    }

    private IntVar StartOf(Choice choice) => activities[choice.Operation].Start;

    private long Grains(SimTime? time) => time.GetValueOrDefault().Ticks / grain;

    private IntVar Variable(long least, long most, long hint) => Hinted(Model.NewIntVar(least, most, ""), hint);

    private BoolVar Flag(bool hint) => Hinted(Model.NewBoolVar(""), hint ? 1 : 0);

    private T Hinted<T>(T variable, long hint)
        where T : IntVar
    {
        if (problem.Current is not null)
        {
            Model.AddHint(variable, hint);
        }

        return variable;
    }

    private sealed record Activity(IntVar Start, LinearExpr End, List<Choice> Choices);

    /// <param name="Machine">The leader of a pool.</param>
    private sealed record Choice(int Operation, int Machine, long Length, BoolVar IsTaken);
}
