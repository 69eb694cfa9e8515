using PetNMA.Shared.Runs;

namespace PetNMA.Client.Nets;

/// <summary>What the drawing shows: its structure, the run, and what the viewer chose.</summary>
internal sealed record NetState(NetLayout Layout, RunSnapshot Run, NetChoices Choices);

internal sealed record NetChoices(string? Job, string? Machine, bool Failures);

/// <summary>One message to js/net. Nodes are named by their position in the drawing.</summary>
/// <param name="Drawing">Only when the browser does not have it yet.</param>
/// <param name="Fired">The transitions that fired since the last message, oldest first.</param>
internal sealed record NetPatch(NetDrawing? Drawing, string Unit, int[] Marked, int[] Fired, NetChoices Choices)
{
    /// <summary>The places with more than one token, each followed by how many it has.</summary>
    public int[] Counts { get; init; } = [];

    /// <summary>Nobody can follow more at once. The marking is exact all the same.</summary>
    public const int MostFirings = 24;

    /// <returns>Null when the browser is up to date.</returns>
    public static NetPatch? Between(NetState? shown, NetState next)
    {
        var (layout, run, choices) = next;
        var before = shown?.Layout == layout ? shown : null;
        var fired = before is null ? [] : layout.Find(FiredSince(before.Run.Sequence, run)).TakeLast(MostFirings).ToArray();
        return before?.Choices == choices && ReferenceEquals(before.Run.Marking, run.Marking) && fired.Length == 0
            ? null
            : new(before is null ? layout.Drawing : null, run.TimeUnit, layout.Find(run.Marking.Keys), fired, choices)
            {
                Counts =
                [
                    .. from place in run.Marking
                       where place.Value > 1
                       from node in layout.Find([place.Key])
                       from number in new[] { node, place.Value }
                       select number,
                ],
            };
    }

    // What fired before a restart belongs to a marking that is gone.
    private static IEnumerable<string> FiredSince(long sequence, RunSnapshot run) => run.Events
        .Reverse()
        .TakeWhile(entry => entry.Sequence > sequence && entry.Kind != EventKind.Created)
        .Reverse()
        .Select(entry => entry.Transition)
        .OfType<string>();
}
