using PetNMA.Shared.Dashboard;
using PetNMA.Shared.Runs;

namespace PetNMA.Client.Nets;

/// <summary>An endless run's net changes with every order, which may be many times a second. It is read less often.</summary>
internal sealed class NetReadPace
{
    private static readonly TimeSpan Rest = TimeSpan.FromSeconds(2);

    private DateTimeOffset restsUntil;

    /// <param name="past">A replay that stands still must show its own net at once.</param>
    public bool Allows(RunSnapshot run, PastInstant? past, TimeProvider time) =>
        run.Orders is null || past is { Snapshot.State: not RunState.Running } || time.GetUtcNow() >= restsUntil;

    public void NoteRead(TimeProvider time) => restsUntil = time.GetUtcNow() + Rest;
}
