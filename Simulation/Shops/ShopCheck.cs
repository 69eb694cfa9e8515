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

    /// <summary>By canonical id.</summary>
    public Dictionary<string, int> Workers { get; } = [];

    /// <summary>By canonical id.</summary>
    public Dictionary<string, int> Tools { get; } = [];

    /// <summary>False if the id is taken.</summary>
    public bool DeclareMachine(string id, string? station, int position)
    {
        if (station is not null && UserText.Canonical(station) is var key)
        {
            Stations.TryAdd(key, []);
            Stations[key].Add(position);
        }

        return Machines.TryAdd(UserText.Canonical(id), position);
    }

    /// <summary>Reports a name that is not known.</summary>
    public int? Find(ShopPlace place, string kind, string id, Dictionary<string, int> known)
    {
        int? found = known.TryGetValue(UserText.Canonical(id), out var position) ? position : null;
        Report(place, found is null ? UserText.Unknown(kind, id, known.Keys) : null);
        return found;
    }

    /// <summary>One that is blank counts as left out.</summary>
    public string? Label(ShopPlace place, string? text)
    {
        Report(place, string.IsNullOrWhiteSpace(text) ? null : InputValues.CheckId(text));
        return string.IsNullOrWhiteSpace(text) ? null : text;
    }

    public double Size(ShopPlace place, double size)
    {
        Report(place, size > 0 && size <= SimTime.MaxUnits && InputValues.CheckTime(size) is null
            ? null
            : Invariant($"{size} is not from 0.001 to {SimTime.MaxUnits:N0}, with at most three decimals"));
        return size;
    }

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
