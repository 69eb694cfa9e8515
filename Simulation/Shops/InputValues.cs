using static System.FormattableString;

namespace PetNMA.Simulation.Shops;

/// <summary>The rules for single values. Each method gives the cause for a refusal, or null for a good value.</summary>
internal static class InputValues
{
    /// <summary>An instant or a length. Noise from binary arithmetic, as in 0.30000000000000004, is not a fourth decimal.</summary>
    public static string? CheckTime(double units, double largest = SimTime.MaxUnits) =>
        CheckAmount(units, largest)
        ?? (Math.Abs(SimTime.FromUnits(units).Units - units) > 1e-9 + (units * 1e-14)
            ? Invariant($"{units} has more than three decimals; round it, or use a smaller time unit")
            : null);

    /// <summary>An order that is overdue at the start is due before time 0.</summary>
    public static string? CheckDue(double units) => CheckTime(Math.Abs(units));

    public static string? CheckAmount(double value, double largest) =>
        !double.IsFinite(value) ? "is not a finite number"
        : value < 0 ? Invariant($"{value} is negative")
        : value > largest ? Invariant($"{value} is over the limit of {largest:N0}")
        : null;

    public static string? CheckId(string? id) =>
        string.IsNullOrWhiteSpace(id) ? "is empty"
        : id.Length > ShopLimits.IdLength ? $"{UserText.Quote(id)} is longer than {ShopLimits.IdLength} characters"
        : id.Any(UserText.IsControl) ? $"{UserText.Quote(id)} holds a control character"
        : null;
}
