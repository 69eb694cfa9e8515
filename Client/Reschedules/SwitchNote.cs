using PetNMA.Shared.Plans;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Reschedules;

/// <summary>Why a machine has another job than the one it was about to start, in the floor's words.</summary>
/// <param name="Job">With <paramref name="Words"/>, the reason as a tile has room for it.</param>
public sealed record SwitchNote(string Job, string Words, string Sentence)
{
    internal static SwitchNote Of(MachineSwitch change, Reschedule story, bool hasBegun = false)
    {
        var (from, to, verb) = (change.From, change.To, hasBegun ? "was" : "is");
        var moved = $"moved to {MoveOf(change, story)?.To ?? "another machine"}";
        var first = $"{to} {(hasBegun ? "went" : "goes")} first";
        return change.Reason switch
        {
            SwitchReason.Moved => new(from, moved, to is null ? $"{from} {moved}." : $"{first}, because {from} {moved}."),
            _ when from == to => new(from, "has another step first", $"Another step of {first}."),
            SwitchReason.NotReady => new(from, $"{verb} not here yet", $"{first}, because {from} {verb} not here yet."),
            _ => new(from, "can wait", $"{first}, because {from} can better afford to wait."),
        };
    }

    /// <summary>By machine: its latest switch, until the job that it brought forward is done. A machine that is down has other news.</summary>
    internal static Dictionary<string, SwitchNote> AllOf(RunSnapshot run)
    {
        var latest = run.Reschedules.Reverse().SelectMany(story => (story.Switches ?? []).Select(change => (Change: change, Story: story)))
            .DistinctBy(each => each.Change.Machine).ToList();
        var (notes, down) = (new Dictionary<string, SwitchNote>(), run.Machines.Where(machine => machine.State == MachineState.Down).Select(machine => machine.Id).ToHashSet());
        var work = (latest.Count == 0 ? [] : run.Plan.Operations).ToLookup(operation => operation.Machine);
        foreach (var (change, story) in latest.Where(each => !down.Contains(each.Change.Machine)))
        {
            var first = work[change.Machine].Where(step => step.State == OperationState.Planned || (step.Start >= story.At && step.Job == change.To))
                .MinBy(step => (step.Start, step.End));
            var holds = first is not null ? first.Job == change.To && first.State != OperationState.Done && !WasUndone(first, change, story)
                : change.To is null && MoveOf(change, story) is { } move
                    && work[move.To].Any(step => (step.Job, step.Index, step.State) == (move.Job, move.Index, OperationState.Planned));
            if (holds)
            {
                notes[change.Machine] = Of(change, story, first?.State == OperationState.Running);
            }
        }

        return notes;

        bool WasUndone(PlannedOperation first, MachineSwitch change, Reschedule story) =>
            work[change.Machine].Any(step => step.Job == change.From && step != first && step.State != OperationState.Planned && step.Start > story.At);
    }

    private static MovedOperation? MoveOf(MachineSwitch change, Reschedule story) => story.Moves.FirstOrDefault(move => (move.Job, move.From) == (change.From, change.Machine));
}
