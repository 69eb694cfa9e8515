using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

internal static class RescheduleWords
{
    public static string Tell(Reschedule story, RunSnapshot run) =>
        $"The plan ends at {Numbers.Time((story.After ?? story.Waiting).Makespan, run.TimeUnit)}.";
}
