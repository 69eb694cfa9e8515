using Microsoft.AspNetCore.Components;

namespace PetNMA.Client.Live;

/// <summary>
/// A component that ignores new parameters while the parts that it shows stay the same. Snapshots come up to ten
/// times a second and share their unchanged lists, so most of a page has nothing to do. Its own events still render it.
/// </summary>
public abstract class SteadyComponent : ComponentBase
{
    private object?[]? shown;

    /// <summary>All that the markup reads from the parameters. Lists compare by reference, the rest by value.</summary>
    protected abstract object?[] Shows();

    public override Task SetParametersAsync(ParameterView parameters)
    {
        parameters.SetParameterProperties(this);
        var shows = Shows();
        if (shown is not null && shown.SequenceEqual(shows))
        {
            return Task.CompletedTask;
        }

        shown = shows;
        return base.SetParametersAsync(ParameterView.Empty);
    }
}
