namespace PetNMA.Simulation.Shops;

/// <summary>A spot in a shop's document, by position. Each format turns it into a place in its own file.</summary>
/// <param name="Field">As the JSON format names it.</param>
/// <param name="Key">The machine, within an operation's times by machine.</param>
internal readonly record struct ShopPlace(int? Machine = null, int? Job = null, int? Operation = null, string? Field = null, string? Key = null)
{
    /// <summary>As a JSON path.</summary>
    public override string ToString()
    {
        string?[] steps =
        [
            Machine is null ? null : $"machines[{Machine}]",
            Job is null ? null : $"jobs[{Job}]",
            Operation is null ? null : $"operations[{Operation}]",
            Key is null ? Field : $"{Field}[{UserText.Quote(Key)}]",
        ];
        return string.Join('.', steps.OfType<string>());
    }
}
