using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Figures;

/// <summary>The totals of an endless run in words.</summary>
internal static class OrderWords
{
    public static string MeanFlowTime(OrderTotals orders) => orders.Finished == 0 ? "–" : Numbers.Short(orders.FlowTime / orders.Finished);

    /// <summary>Null while the shop has kept up with every order.</summary>
    public static string? Trouble(OrderTotals orders)
    {
        var cause = orders switch
        {
            { Load: >= 1 } => $"Orders come faster than the shop can work: they need {Numbers.Percent(orders.Load)} of its busiest machines' time.",
            { Overloaded: true } => "The backlog is full.",
            { TurnedAway: > 0 } => "The backlog has room again.",
            _ => null,
        };
        return orders.TurnedAway == 0 ? cause : $"{cause} {Numbers.Short(orders.TurnedAway)} {(orders.TurnedAway == 1 ? "order was" : "orders were")} turned away.";
    }
}
