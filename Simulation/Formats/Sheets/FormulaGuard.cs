namespace PetNMA.Simulation.Formats.Sheets;

/// <summary>Keeps a spreadsheet from running a user's text as a formula, by an apostrophe that reading takes off again.</summary>
internal static class FormulaGuard
{
    /// <summary>Also true of text that looks guarded already, which would otherwise lose its own apostrophe.</summary>
    public static bool IsNeeded(string text) => text.AsSpan().TrimStart("' ") is ['=' or '+' or '-' or '@' or '\t' or '\r', ..];

    public static string Add(string text) => IsNeeded(text) ? $"'{text}" : text;

    public static string Remove(string text) => text.StartsWith('\'') && IsNeeded(text) ? text[1..] : text;
}
