namespace PetNMA.Simulation.Tests.Runs.Storms.Rules;

/// <summary>A bad command is refused, and leaves no trace.</summary>
internal static class RefusalRule
{
    public static IEnumerable<string> Violations(History history) =>
        from misuse in history.Orders.Select(order => order.Request).OfType<Misuse>()
        where !misuse.WasRefused || misuse.Before != misuse.After
        select $"{misuse.Command} {(misuse.WasRefused ? "was refused, and changed the run" : "was accepted")}";
}
