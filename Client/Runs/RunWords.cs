using System.Text.Json;
using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Runs;

internal static class RunWords
{
    public static string Title(RunSnapshot run) => run.Settings.Title ?? run.Name;

    public static string Title(RunSummary run) => run.Settings.Title ?? run.Name;

    /// <summary>Begins a line under the title, and names the shop if the title does not.</summary>
    public static string? ShopBeside(RunSettings settings, string shop) => settings.Title is null ? null : $"{shop} · ";

    public static string Describe(int machines, int jobs, RunSettings settings, string unit) =>
        $"{Numbers.Count(machines, "machine")} · {Numbers.Count(jobs, "job")} · {Policy(settings)}, for {Goal(settings)}"
        + (settings.Stability > 0 ? $", at {Numbers.Short(settings.Stability)} a change" : "")
        + (settings.KeepNext > 0 ? $", keeping the next {Numbers.Short(settings.KeepNext * Instants.SecondsIn(unit) / Instants.SecondsIn("h"))} h" : "");

    /// <summary>Of such a run the server knows nothing but its trouble.</summary>
    public static bool IsDamaged(RunSummary run) => run is { Trouble: not null, Machines: 0 };

    /// <summary>A parameter's camelCase name as words.</summary>
    public static string Spell(string name) => JsonNamingPolicy.KebabCaseLower.ConvertName(name).Replace('-', ' ');

    private static string Policy(RunSettings settings)
    {
        var numbers = settings.Parameters.Select(parameter => $"{Spell(parameter.Key)} {Numbers.Exact(parameter.Value)}");
        numbers = settings.Steadiness == Steadiness.Balanced ? numbers : numbers.Prepend(Spell(settings.Steadiness.ToString()));
        var options = string.Join(", ", settings.Active ? numbers.Prepend("active") : numbers);
        return options.Length == 0 ? settings.Algorithm : $"{settings.Algorithm} ({options})";
    }

    public static string Goal(RunSettings settings) => Goal(settings.Objective, settings.TieBreakers);

    public static string Goal(ObjectiveKind objective, IReadOnlyList<ObjectiveKind>? tieBreakers) => string.Join(", then ", (tieBreakers ?? []).Prepend(objective).Select(Goal));

    private static string Goal(ObjectiveKind objective) => objective switch
    {
        ObjectiveKind.Makespan => "the earliest end",
        ObjectiveKind.Twt => "the least tardiness",
        ObjectiveKind.LateJobs => "the fewest late jobs",
        ObjectiveKind.Flow => "the least flow time",
        ObjectiveKind.Setup => "the least setup time",
        _ => "end and tardiness together",
    };
}
