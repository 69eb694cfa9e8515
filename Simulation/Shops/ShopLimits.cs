namespace PetNMA.Simulation.Shops;

/// <summary>The largest input that is taken, well above real use.</summary>
internal static class ShopLimits
{
    public const int FileBytes = 20 * 1024 * 1024;

    public const int Machines = 2_000;

    public const int Operations = 50_000;

    /// <summary>Pairs of an operation and a machine that can do it. A station multiplies them, and the net grows with them.</summary>
    public const int Alternatives = 500_000;

    public const int IdLength = 200;

    public const double Weight = 1e6;
}
