namespace PetNMA.Client.Shell;

internal static class Names
{
    private const int MostNamed = 3;

    /// <summary>"A, B and C". A long list ends in "and 5 more".</summary>
    public static string Listed(IEnumerable<string> all, string conjunction = "and")
    {
        List<string> names = [.. all];
        names = names.Count > MostNamed + 1 ? [.. names[..MostNamed], $"{Numbers.Short(names.Count - MostNamed)} more"] : names;
        return names.Count > 1 ? $"{string.Join(", ", names[..^1])} {conjunction} {names[^1]}" : string.Concat(names);
    }
}
