using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

/// <summary>Why a machine has another job than the one it was about to start, in the floor's words.</summary>
/// <param name="Job">With <paramref name="Words"/>, the reason in one line of the wall.</param>
/// <param name="Brief">For a narrow tile, which has no room for a name.</param>
public sealed record SwitchNote(string Job, string Words, string Brief, string Sentence)
{
    internal static SwitchNote Of(MachineSwitch change, Reschedule story, bool hasBegun = false)
    {
        var (from, to, verb) = (change.From, change.To, hasBegun ? "was" : "is");
        var moved = $"moved to {MoveOf(change, story)?.To ?? "another machine"}";
        var first = $"{to} {(hasBegun ? "went" : "goes")} first";
        return change.Reason switch
        {
            SwitchReason.Moved => new(from, moved, "Job rerouted", to is null ? $"{from} {moved}." : $"{first}, because {from} {moved}."),
            _ when from == to => new(from, "has another step first", "Other step first", $"Another step of {first}."),
            SwitchReason.NotReady => new(from, $"{verb} not here yet", "Ready job first", $"{first}, because {from} {verb} not here yet."),
            _ => new(from, "can wait", "Urgent job first", $"{first}, because {from} can better afford to wait."),
        };
    }

    /// <summary>By machine: its latest switch, while the floor still has to take it in. A machine that is down has other news.</summary>
    internal static Dictionary<string, SwitchNote> AllOf(RunSnapshot run)
    {
        var latest = run.Reschedules.Reverse().SelectMany(story => (story.Switches ?? []).Select(change => (Change: change, Story: story)))
            .DistinctBy(each => each.Change.Machine).ToList();
        var (notes, down) =
            (new Dictionary<string, SwitchNote>(), run.Machines.Where(machine => machine.State == MachineState.Down).Select(machine => machine.Id).ToHashSet());
        var work = (latest.Count == 0 ? [] : run.Plan.Operations).ToLookup(operation => operation.Machine);
        foreach (var (change, story) in latest.Where(each => !down.Contains(each.Change.Machine)))
        {
            var first = work[change.Machine].Where(step => step.State == OperationState.Planned || (step.Start >= story.At && step.Job == change.To))
                .MinBy(step => (step.Start, step.End));
            var holds = first is not null ? first.Job == change.To && IsNews(first, change, story)
                : change.To is null && MoveOf(change, story) is { } move
                    && work[move.To].Any(step => (step.Job, step.Index, step.State) == (move.Job, move.Index, OperationState.Planned));
            if (holds)
            {
                notes[change.Machine] = Of(change, story, first?.State == OperationState.Running);
            }
        }

        return notes;

        // A machine that was free may have begun the job at once, before anybody could read why.
        bool IsNews(PlannedOperation first, MachineSwitch change, Reschedule story) => first.State == OperationState.Planned
            ? !work[change.Machine].Any(step => step.Job == change.From && step.State != OperationState.Planned && step.Start > story.At)
            : first.State == OperationState.Running && !work[change.Machine].Any(step => step.Start < first.Start && step.End > story.At);
    }

    private static MovedOperation? MoveOf(MachineSwitch change, Reschedule story) =>
        story.Moves.FirstOrDefault(move => (move.Job, move.From) == (change.From, change.Machine));
}
