using PetNMA.Client.Shell;
using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Runs;

internal static class RunWords
{
    public static string Describe(int machines, int jobs, RunSettings settings) =>
        $"{Numbers.Count(machines, "machine")} · {Numbers.Count(jobs, "job")} · {settings.Algorithm}, for {Goal(settings.Objective)}";

    private static string Goal(ObjectiveKind objective) => objective switch
    {
        ObjectiveKind.Makespan => "the earliest end",
        ObjectiveKind.Twt => "the least tardiness",
        _ => "end and tardiness together",
    };
}
