using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>A place. Job, operation and machine are -1 where they do not apply.</summary>
/// <param name="Delay">How long a token must stay before an ordinary transition may take it.</param>
internal readonly record struct Place(PlaceKind Kind, int Job, int Operation, int Machine, SimTime Delay);

/// <summary>A transition with its arcs, all of weight 1. None has more than two on a side; -1 stands for no arc.</summary>
internal readonly record struct Transition(TransitionKind Kind, int Operation, int Machine, Arcs Inputs, Arcs Outputs)
{
    /// <summary>A failure takes the token out of an in-process place before its time is up.</summary>
    public bool Interrupts => Kind is TransitionKind.Fail or TransitionKind.FailSetup;
}

internal readonly record struct Arcs(int First, int Second = -1)
{
    public int[] Places => Second < 0 ? [First] : [First, Second];
}
