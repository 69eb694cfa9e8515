using PetNMA.Shared.Nets;

namespace PetNMA.Client.Nets;

/// <summary>The part of a net that is drawn: all of it, or of a large one a single job or machine.</summary>
internal sealed record NetScope(string? Job = null, string? Machine = null)
{
    /// <summary>About 1,500 pairs of an operation and a machine. More is slow to send and too much to read.</summary>
    public const int MostTransitions = 4_500;

    public static NetScope Whole { get; } = new();

    public static NetScope Of(NetDescription net, string? job, string? machine) =>
        net.Transitions.Count <= MostTransitions ? Whole
        : machine is not null ? new(Machine: machine)
        : new(Job: job ?? net.Transitions[0].Job);

    /// <summary>Whether a transition of a job's lane is drawn.</summary>
    public bool Holds(NetTransition transition) =>
        transition.Job is not null && (Job ?? transition.Job) == transition.Job && (Machine ?? transition.Machine) == transition.Machine;
}
