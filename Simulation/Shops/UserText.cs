using System.Globalization;
using System.Text;

namespace PetNMA.Simulation.Shops;

/// <summary>Compares what a user wrote, and puts it into messages.</summary>
internal static class UserText
{
    private const int LongestQuote = 60;
    private const int MostListed = 12;
    private const int MostCompared = 5_000;

    public static string Quote(ReadOnlySpan<char> text) => $"\"{Excerpt(text)}\"";

    public static string Excerpt(ReadOnlySpan<char> text) => text.Length <= LongestQuote
        ? Printable(text)
        : Printable(text[..(char.IsLowSurrogate(text[LongestQuote]) ? LongestQuote - 1 : LongestQuote)]) + "...";

    /// <summary>Spells out the characters that are invisible, or that would steer a terminal or break a log's line.</summary>
    public static string Printable(ReadOnlySpan<char> text)
    {
        var printable = new StringBuilder(text.Length);
        foreach (var letter in text)
        {
            if (IsControl(letter) || char.GetUnicodeCategory(letter) == UnicodeCategory.Format)
            {
                printable.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            }
            else
            {
                printable.Append(letter);
            }
        }

        return printable.ToString();
    }

    public static bool IsControl(char letter) => char.IsControl(letter) || letter is '\u2028' or '\u2029';

    /// <summary>The key by which ids are matched: an accent is the same whether it is stored in its letter or after it.</summary>
    public static string Canonical(string id) => Normalize(id, NormalizationForm.FormC);

    /// <summary>Equal for names that differ only in case, width, spaces or punctuation.</summary>
    public static string Loose(string id) =>
        string.Concat(Normalize(id, NormalizationForm.FormKC).Where(letter => char.IsLetterOrDigit(letter) || char.IsSurrogate(letter))).ToUpperInvariant();

    /// <summary>Says that a name is unknown, and offers the nearest known one, or else lists them.</summary>
    public static string Unknown(string kind, string name, IEnumerable<string> known)
    {
        var names = known.ToList();
        var advice = names.Count <= MostCompared && Nearest(name, names) is { } near ? $"did you mean {Quote(near)}?"
            : names.Count == 0 ? "there are none"
            : $"choose from {string.Join(", ", names.Take(MostListed).Select(choice => Excerpt(choice)))}{(names.Count > MostListed ? ", ..." : "")}";
        return $"unknown {kind} {Quote(name)}; {advice}";
    }

    /// <summary>The one known name that a slip of the hand would explain, if there is just one.</summary>
    public static string? Nearest(string name, IEnumerable<string> known)
    {
        if (name.Length > LongestQuote)
        {
            return null;
        }

        var typed = name.Trim().ToUpperInvariant();
        var allowed = typed.Length <= 2 ? 0 : typed.Length <= 5 ? 1 : 2;
        var closest = known
            .Where(choice => Math.Abs(choice.Length - typed.Length) <= allowed)
            .GroupBy(choice => Distance(typed, choice.ToUpperInvariant()))
            .MinBy(group => group.Key);
        return closest is not null && closest.Key <= allowed && closest.Count() == 1 ? closest.First() : null;
    }

    private static string Normalize(string text, NormalizationForm form)
    {
        try
        {
            return text.Normalize(form);
        }
        catch (ArgumentException)
        {
            // It holds a code point that is no character, and so has only one spelling.
            return text;
        }
    }

    // Edit distance, in which swapping two neighbours counts as one slip.
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
        {
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] = i == 0 || j == 0
                    ? i + j
                    : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                {
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
                }
            }
        }

        return cost[a.Length, b.Length];
    }
}
