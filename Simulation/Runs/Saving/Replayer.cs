using PetNMA.Shared;
using PetNMA.Simulation.Runs.Commands;

namespace PetNMA.Simulation.Runs.Saving;

/// <summary>An input that led to events, with its exact place in the history.</summary>
/// <param name="After">The run's sequence when it came.</param>
/// <param name="Now">The run's time when it came. If that is before <paramref name="At"/>, it went ahead of the starts at its instant.</param>
internal sealed record TakenInput(long After, SimTime Now, SimTime At, RunCommand Input)
{
    /// <summary>It was refused, but only after what was due at its instant had happened.</summary>
    public bool Refused { get; init; }
}

/// <summary>
/// Takes a restored run forward through the inputs that it once met. Each must find the run exactly where it was then;
/// otherwise the history is damaged, and the replay ends with an <see cref="InvalidDataException"/> instead of showing a wrong past.
/// </summary>
internal sealed class Replayer(Run run, IReadOnlyList<TakenInput> inputs)
{
    private int next;

    public Run Run => run;

    private TakenInput? Next => next < inputs.Count ? inputs[next] : null;

    /// <summary>Through all that happened up to and at an instant.</summary>
    public void GoTo(SimTime instant)
    {
        while (Next?.At <= instant)
        {
            TakeNext();
        }

        run.AdvanceTo(instant);
    }

    /// <summary>Until an event has happened, along with the others of its step.</summary>
    public void GoTo(long sequence)
    {
        while (run.Sequence < sequence)
        {
            if (Next?.After <= run.Sequence)
            {
                TakeNext();
            }
            else if (!run.Step())
            {
                throw Astray(sequence);
            }
        }
    }

    /// <summary>To a place at which the run is known to have stood.</summary>
    public void Arrive(long sequence, SimTime now)
    {
        GoTo(sequence);
        run.AdvanceTo(now);
        Require(sequence, now);
    }

    private void TakeNext()
    {
        var taken = inputs[next++];
        run.AdvanceTo(taken.Now);
        Require(taken.After, SimTime.Min(taken.At, SimTime.Max(taken.Now, run.Now)));
        try
        {
            run.Take(taken.At, taken.Input);
        }
        catch (RefusalException) when (taken.Refused)
        {
            // As it was then.
        }
        catch (RefusalException)
        {
            throw Astray(taken.After + 1);
        }
    }

    private void Require(long sequence, SimTime now)
    {
        if (run.Sequence != sequence || run.Now != now)
        {
            throw Astray(sequence);
        }
    }

    private InvalidDataException Astray(long sequence) =>
        new($"Its journal does not fit together: the way to event {sequence} led to event {run.Sequence}, at time {run.Now}.");
}
