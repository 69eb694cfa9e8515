using System.Collections.Immutable;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Shops;
using PetNMA.Simulation.Timing;

namespace PetNMA.Simulation.Objectives;

/// <param name="Stability">The price of one change, in the units of the first objective.</param>
internal sealed record Objective(ObjectiveKind Kind, double Alpha = 0.5, double Stability = 0)
{
    /// <summary>The later objectives of a list, each of which breaks the ties of those before it.</summary>
    public ImmutableArray<ObjectiveKind> TieBreakers { get; init; } = [];

    /// <summary>The makespan's share of the first objective.</summary>
    public double MakespanWeight => ValueOf(new Figures { Makespan = 1 });

    /// <summary>The share of the first objective that goes by the ends of single jobs.</summary>
    public double TardinessWeight => Kind == ObjectiveKind.Setup ? 0 : 1 - MakespanWeight;

    public bool CountsSetups => Kind == ObjectiveKind.Setup || TieBreakers.Contains(ObjectiveKind.Setup);

    /// <summary>The figure that no level weighs, and that breaks the last ties: tardiness if a job can be late, or else the makespan.</summary>
    public ObjectiveKind? OtherKind(Shop shop) =>
        !Weighs(new Figures { Tardiness = 1 }) && shop.Jobs.Any(job => job is { Due: not null, Weight: > 0 }) ? ObjectiveKind.Twt
        : !Weighs(new Figures { Makespan = 1 }) ? ObjectiveKind.Makespan
        : null;

    public double ValueOf(in Figures figures) => ValueOf(Kind, figures);

    public double ValueOf(ObjectiveKind kind, in Figures figures) => kind switch
    {
        ObjectiveKind.Makespan => figures.Makespan,
        ObjectiveKind.Twt => figures.Tardiness,
        ObjectiveKind.LateJobs => figures.LateJobs,
        ObjectiveKind.Flow => figures.Flow,
        ObjectiveKind.Setup => figures.Setup,
        _ => (Alpha * figures.Makespan) + ((1 - Alpha) * figures.Tardiness),
    };

    /// <summary>An operation on another machine is one change, and so are starts that shift by one mean operation in all.</summary>
    public double PriceOf(PlanChange change, Shop shop) =>
        Stability * (change.Moved + ((double)change.StartShift.Ticks / Math.Max(1, shop.MeanOperationTime.Ticks)));

    public Figures FiguresOf(Shop shop, Schedule plan) => Figures.Of(shop, plan.Slots.AsSpan(), CountsSetups ? plan.Order.AsSpan() : []);

    public PlanTotals Totals(Shop shop, Schedule plan) => Totals(FiguresOf(shop, plan));

    public PlanTotals Totals(in Figures figures)
    {
        var units = figures.InUnits();
        return new PlanTotals(units.Makespan, units.Tardiness, Math.Round(ValueOf(units), 6));
    }

    /// <param name="price">Of the plan's changes.</param>
    public Score ScoreOf(Shop shop, Schedule plan, double price)
    {
        var units = FiguresOf(shop, plan).InUnits();
        return new Score(Math.Round(Level(Kind) + price, 6), [.. TieBreakers.Select(Level)], OtherKind(shop) is { } other ? Level(other) : 0);

        double Level(ObjectiveKind kind) => Math.Round(ValueOf(kind, units), 6);
    }

    private bool Weighs(Figures figure) => ValueOf(figure) > 0 || TieBreakers.Any(kind => ValueOf(kind, figure) > 0);
}
