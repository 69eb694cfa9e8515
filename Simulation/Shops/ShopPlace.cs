namespace PetNMA.Simulation.Shops;

/// <summary>A spot in a shop's document, by position. Each format turns it into a place in its own file.</summary>
/// <param name="Field">As the JSON format names it.</param>
/// <param name="Key">The machine, within an operation's times by machine.</param>
/// <param name="Item">The entry, where the field is a list.</param>
/// <param name="Part">A field of that entry, or of the field itself.</param>
internal readonly record struct ShopPlace(
    int? Machine = null, int? Job = null, int? Operation = null, string? Field = null, string? Key = null, int? Item = null, string? Part = null)
{
    public int? Worker { get; init; }

    /// <summary>As a JSON path.</summary>
    public override string ToString()
    {
        string?[] steps =
        [
            Machine is null ? null : $"machines[{Machine}]",
            Worker is null ? null : $"workers[{Worker}]",
            Job is null ? null : $"jobs[{Job}]",
            Operation is null ? null : $"operations[{Operation}]",
            Key is not null ? $"{Field}[{UserText.Quote(Key)}]" : Item is not null ? $"{Field}[{Item}]" : Field,
            Part,
        ];
        return string.Join('.', steps.OfType<string>());
    }
}
