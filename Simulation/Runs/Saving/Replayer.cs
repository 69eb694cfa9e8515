using PetNMA.Shared;

namespace PetNMA.Simulation.Runs.Saving;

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
