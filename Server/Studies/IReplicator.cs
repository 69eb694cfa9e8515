using PetNMA.Simulation.Studies;

namespace PetNMA.Server.Studies;

/// <summary>Where replications are played. All that passes through here can travel as JSON.</summary>
internal interface IReplicator
{
    /// <summary>How many it can play at once. It may change.</summary>
    int Width { get; }

    Task<ReplicationOutcome> PlayAsync(StudyDescription study, ReplicationKey key, CancellationToken cancellation);
}
