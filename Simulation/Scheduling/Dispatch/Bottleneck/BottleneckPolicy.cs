using PetNMA.Simulation.Shops;

namespace PetNMA.Simulation.Scheduling.Dispatch.Bottleneck;

/// <summary>The shifting bottleneck heuristic. See docs/policies.md.</summary>
internal sealed class BottleneckPolicy : IPolicy
{
    // The others make a bottleneck of something that is not a machine doing one operation at a time.
    private const ShopFeatures Supported = ShopFeatures.Setups | ShopFeatures.Transport | ShopFeatures.Calendars | ShopFeatures.Branches
        | ShopFeatures.Waits | ShopFeatures.Releases | ShopFeatures.OwnSetups | ShopFeatures.Running;

    public SearchResult Plan(Problem problem, SearchOptions options, CancellationToken cancellation) =>
        (problem.Shop.Features & ~Supported) is not ShopFeatures.None and var unknown
            ? throw InputErrors.Only("algorithm", $"bottleneck cannot plan a shop with {unknown.InWords()}; choose another")
            : new(new ShiftingBottleneck(problem, options, cancellation).Build());
}
