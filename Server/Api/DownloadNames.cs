using System.Text.RegularExpressions;

namespace PetNMA.Server.Api;

internal static partial class DownloadNames
{
    private const int LongestStem = 60;

    /// <summary>"Cell-4-plan.xlsx": the shop's name as every file system takes it, and what the file holds.</summary>
    public static string Of(string shop, string content) =>
        $"{(Unsafe().Replace(shop[..Math.Min(shop.Length, LongestStem)], "-").Trim('-') is { Length: > 0 } stem ? stem : "shop")}-{content}";

    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}_]+")]
    private static partial Regex Unsafe();
}
