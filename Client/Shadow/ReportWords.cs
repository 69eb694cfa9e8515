using PetNMA.Client.Shell;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Shadow;

/// <summary>A machine's report in words. All of it is plain text.</summary>
internal static class ReportWords
{
    public static string Of(MachineReport report) => report.State switch
    {
        ReportedState.Started => $"{report.Machine} started {Work(report)}",
        ReportedState.Ended => $"{report.Machine} finished {Work(report)}",
        ReportedState.Down => $"{report.Machine} is down",
        _ => $"{report.Machine} is up",
    };

    public static string Taken(MachineReport report) => $"Reported: {Of(report)}.";

    private static string? Work(MachineReport report) => report.Index is null ? report.Job : $"{report.Job}, {Numbers.Step(report.Index)}";
}
