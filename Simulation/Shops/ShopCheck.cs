using PetNMA.Shared;
using PetNMA.Shared.Shops;
using static System.FormattableString;

namespace PetNMA.Simulation.Shops;

/// <summary>One document under validation: the names that it has declared, and where its errors go.</summary>
internal sealed class ShopCheck(ShopDocument document, InputErrors errors, Func<ShopPlace, string> locate)
{
    public ShopDocument Document => document;

    public InputErrors Errors => errors;

    /// <summary>By canonical id.</summary>
    public Dictionary<string, int> Machines { get; } = [];

    /// <summary>The machines of each station, by its canonical name.</summary>
    public Dictionary<string, List<int>> Stations { get; } = [];

    public void Report(ShopPlace place, string? cause)
    {
        if (cause is not null)
        {
            var job = place is { Job: { } position, Field: not "id" } ? $" (job {UserText.Quote(document.Jobs[position].Id)})" : "";
            errors.Add(locate(place) + job, cause);
        }
    }

    public SimTime Time(ShopPlace place, double units)
    {
        Report(place, InputValues.CheckTime(units));
        return SimTime.FromUnits(units);
    }

    public void RequireRange(ShopPlace place, double? value, double least, double most) =>
        Report(place, value is null || (value >= least && value <= most) ? null : Invariant($"{value} is not from {least} to {most:N0}"));

    public void RequireChoice(ShopPlace place, string? value, string[] choices) =>
        Report(place, value is null || choices.Contains(value) ? null : UserText.Unknown("value", value, choices));

    /// <summary>A list that is left out is empty.</summary>
    public IReadOnlyList<T> Bounded<T>(ShopPlace place, IReadOnlyList<T>? list, string things, int limit) =>
        list?.Count > limit ? throw TooMany(place, things, limit) : list ?? [];

    public RefusalException TooMany(ShopPlace place, string things, int limit) => InputErrors.TooMany(locate(place), things, limit);
}
