using PetNMA.Shared;

namespace PetNMA.Simulation.Shops;

/// <summary>Gathers what is wrong with an input, so that the user can mend it all at once.</summary>
internal sealed class InputErrors
{
    public const int Limit = 20;

    private readonly List<string> errors = [];

    public int Count => errors.Count;

    /// <summary>Past the limit it refuses on the spot, so a hopeless input is not read to its end.</summary>
    public void Add(string place, string cause)
    {
        if (errors.Count == Limit)
        {
            throw new RefusalException([.. errors, $"There are more errors; these are the first {Limit}."]);
        }

        errors.Add($"{place}: {cause}");
    }

    public void ThrowIfAny()
    {
        if (errors.Count > 0)
        {
            throw new RefusalException(errors);
        }
    }

    public static RefusalException Only(string place, string cause) => new(Refusal.BadInput, $"{place}: {cause}");

    public static RefusalException TooMany(string place, string things, int limit) =>
        new(Refusal.TooLarge, FormattableString.Invariant($"{place}: more than {limit:N0} {things}, which is the limit"));
}
