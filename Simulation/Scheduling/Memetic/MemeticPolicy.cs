namespace PetNMA.Simulation.Scheduling.Memetic;

internal sealed class MemeticPolicy : IPolicy
{
    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation)
    {
        var shop = problem.Shop;
        var order = Enumerable.Range(0, shop.Operations.Length).OrderBy(shop.IndexOf).ToArray();
        var wishes = shop.Operations.Select(operation => new Slot(operation.Alternatives[0].Machine, default, default)).ToArray();
        return new SearchResult(problem.Current ?? Timetable.Build(problem, order, wishes, keepStarts: false));
    }
}
