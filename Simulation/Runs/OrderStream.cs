using System.Collections.Immutable;
using System.Globalization;
using MathNet.Numerics.Distributions;
using PetNMA.Shared.Runs;
using PetNMA.Simulation.Runs.Saving;
using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Runs;

/// <summary>The orders of an endless run: a Poisson stream of copies of the shop's first jobs, and the totals of those that have left.</summary>
internal sealed class OrderStream
{
    public const int MostBacklog = 5000;

    private readonly ArrivalSettings settings;
    private readonly ImmutableArray<Job> types;
    private readonly int? lastOrder;
    private RandomStream stream;
    private long number;

    public OrderStream(ArrivalSettings settings, Shop shop, long seed, int? lastOrder = null)
    {
        (this.settings, this.lastOrder, stream) = (settings, lastOrder, RandomStream.For(seed, "orders"));
        types = ImmutableArray.CreateRange(shop.Jobs, job => Afresh(job, shop));
        var load = LoadOf(shop, settings.Every);
        Totals = new OrderTotals { Load = Math.Round(load, 3), Overloaded = load >= 1 };
        DrawNext();
    }

    public SimTime NextAt { get => HasStopped ? SimTime.Never : field; private set; }

    public OrderTotals Totals { get; private set; }

    public bool IsEndless => lastOrder is null;

    public bool HasStopped => Totals.Arrived + Totals.TurnedAway >= lastOrder;

    public SavedOrders Save() => new(stream.State, number, NextAt, Totals);

    public void Restore(SavedOrders saved) => (stream, number, NextAt, Totals) = (new RandomStream(saved.Stream), saved.Number, saved.NextAt, saved.Totals);

    /// <summary>The order that is due, or null if the backlog has no room for it.</summary>
    public Job? Take(Shop shop, int openJobs)
    {
        var (now, type) = (NextAt, types[stream.Next(types.Length)]);
        DrawNext();
        string id;
        do
        {
            id = string.Create(CultureInfo.InvariantCulture, $"{type.Id} #{++number}");
        }
        while (shop.FindJob(id) is not null);

        if (openJobs >= settings.Backlog || shop.Operations.Length + type.Route.Length > ShopLimits.Operations)
        {
            Totals = Totals with { TurnedAway = Totals.TurnedAway + 1, Overloaded = true };
            return null;
        }

        Totals = Totals with { Arrived = Totals.Arrived + 1, Overloaded = Totals.Load >= 1 };

        // A copy does not inherit the days that its model was overdue at the start.
        return type with
        {
            Id = id,
            Release = now,
            Due = now + ((type.Due < SimTime.Zero ? SimTime.Zero : type.Due) - type.Release),
            Route = ImmutableArray.CreateRange(
                type.Route, step => step.Release > SimTime.Zero ? step with { Release = now + step.Release - type.Release } : step),
        };
    }

    /// <summary>
    /// A job as the model of new ones: from its first step, and with its components from stock. A finished step needs no family in the
    /// shop's file, and if one lacks it, they all stay finished.
    /// </summary>
    public static Job Afresh(Job job, Shop shop)
    {
        if (job.Finished.IsEmpty && job.Route.All(step => step is { PiecesDone: 0, RunningOn: null, Needs.IsEmpty: true }))
        {
            return job;
        }

        var isWhole = job.Finished.All(step => step.Operation.Family != Shop.NoFamily || step.Operation.Alternatives.All(choice =>
            shop.Machines[choice.Machine].Setups is null || step.Operation.ModeOn(choice.Machine).Setup is not null));
        var steps = job.Route.Select((step, position) => new FinishedStep(job.IndexAt(position), step)).Concat(isWhole ? job.Finished : []);
        return job with
        {
            Route = [.. steps.OrderBy(step => step.Index).Select(step => step.Operation.WithPiecesDone(0) with { RunningOn = null, Needs = [] })],
            Finished = isWhole ? [] : job.Finished,
        };
    }

    public void CountFinished(Job job, SimTime end)
    {
        var lateness = job.Due is { } due && end > due ? (end - due).Units : 0;
        Totals = Totals with
        {
            Finished = Totals.Finished + 1,
            Late = Totals.Late + (lateness > 0 ? 1 : 0),
            FlowTime = Math.Round(Totals.FlowTime + (end - job.Release).Units, 3),
            WeightedTardiness = Math.Round(Totals.WeightedTardiness + (job.Weight * lateness), 6),
        };
    }

    /// <summary>
    /// The largest load of any group of machines that some operation is confined to, and of all machines together.
    /// It leaves out setups and failures, so the real load is no lower.
    /// </summary>
    public static double LoadOf(Shop shop, double every)
    {
        const int MostGroups = 200;
        var week = SimTime.FromUnits(TimeSpan.FromDays(7).TotalSeconds / shop.TimeUnit.Seconds);
        var capacity = shop.Machines
            .Select(machine => machine.Calendar.Shifts is null ? 1 : new Calendars.Calendar(machine.Calendar.Shifts, []).WorkBetween(SimTime.Zero, week).Units / week.Units)
            .ToArray();
        var groups = shop.Operations
            .GroupBy(operation => string.Join(' ', operation.Alternatives.Select(choice => choice.Machine)))
            .Select(alike => (Machines: alike.First().Alternatives.Select(choice => choice.Machine).ToHashSet(),
                Work: alike.Sum(operation => operation.Alternatives.Min(choice => Share(operation, choice)))))
            .ToList();
        return groups.OrderByDescending(group => group.Work / group.Machines.Count).Take(MostGroups).Select(group => group.Machines)
            .Append([.. Enumerable.Range(0, capacity.Length)])
            .Max(machines => groups.Where(group => group.Machines.IsSubsetOf(machines)).Sum(group => group.Work) / Math.Max(1e-9, machines.Sum(machine => capacity[machine])))
            / (shop.Jobs.Length * every);

        // At best a load is full.
        double Share(Operation operation, Alternative choice) =>
            shop.Machines[choice.Machine] is { IsShared: true } shared ? choice.Duration.Units * (operation.Size / shared.Batch ?? 0) : choice.Duration.Units;
    }

    private void DrawNext() => NextAt += SimTime.Max(SimTime.Tick, SimTime.FromUnits(Exponential.InvCDF(1 / settings.Every, stream.NextUniform())));
}
