using System.Globalization;
using PetNMA.Shared.Plans;
using PetNMA.Simulation.Reproduction;

namespace PetNMA.Server.Cli.Paper;

/// <summary>The words that the tables and the charts share.</summary>
internal static class Wording
{
    public const string PaperMethod = "Ours, paper's method";
    public const string DefaultSearch = "Ours, default search";
    public const string NotComparable = "* Not comparable: it rests on due dates and weights that the paper does not print.";
    public const string Undefined = "undefined";

    public static string Of(ObjectiveKind objective) => objective switch
    {
        ObjectiveKind.Makespan => "makespan",
        ObjectiveKind.Twt => "total weighted tardiness",
        _ => "weighted objective",
    };

    public static string Marked(string words, bool comparable) => comparable ? words : words + "*";

    public static string Printed(ObjectiveKind objective) => Marked("Printed in the paper", PrintedFigures.AreComparable(objective));

    public static string Seeds(Study study) => study.Seeds == 1
        ? FormattableString.Invariant($"seed {study.FirstSeed}")
        : FormattableString.Invariant($"{study.Seeds} seeds from {study.FirstSeed}");

    public static string Figure(double? value) => value?.ToString("0.#", CultureInfo.InvariantCulture) ?? "-";

    public static string Mean(double value) => value.ToString("0.0", CultureInfo.InvariantCulture);

    public static string Percent(double? value) => value is { } defined ? defined.ToString("0.00", CultureInfo.InvariantCulture) + "%" : Undefined;
}
