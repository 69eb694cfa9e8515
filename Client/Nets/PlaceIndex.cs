using System.Runtime.CompilerServices;
using PetNMA.Client.Shell;
using PetNMA.Shared.Nets;

namespace PetNMA.Client.Nets;

/// <summary>Finds a net's places by id, and says what a token in one means.</summary>
internal sealed class PlaceIndex
{
    // Pages that are given the same description share one index.
    private static readonly ConditionalWeakTable<NetDescription, PlaceIndex> Built = [];

    private readonly IReadOnlyList<NetPlace> places;
    private readonly Dictionary<string, int> positions;

    private PlaceIndex(NetDescription net)
    {
        places = net.Places;
        positions = places.Index().ToDictionary(entry => entry.Item.Id, entry => entry.Index);
    }

    public static PlaceIndex Empty { get; } = new(new NetDescription([], []));

    public static PlaceIndex Of(NetDescription net) => Built.GetValue(net, description => new PlaceIndex(description));

    public static string Meaning(NetPlace place) => place.Kind switch
    {
        PlaceKind.Available => $"{place.Job} has not begun",
        PlaceKind.InProcess => $"{place.Job} is on {place.Machine}, {Numbers.Step(place.Index)}",
        PlaceKind.Waiting => $"{place.Job} waits for {Numbers.Step(place.Index)}",
        PlaceKind.Completed => $"{place.Job} is done",
        PlaceKind.Free => $"{place.Machine} is free",
        PlaceKind.Setup => $"{place.Machine} is being set up",
        PlaceKind.OnShift => $"{place.Machine} is on shift",
        PlaceKind.OffShift => $"{place.Machine} is off for a break or a stop",
        PlaceKind.Transit => $"{place.Job} is on its way to {Numbers.Step(place.Index)}",
        PlaceKind.Present => $"{place.Worker} is free",
        PlaceKind.Away => $"{place.Worker} is away",
        PlaceKind.Attending => $"{place.Worker} is at {place.Machine}",
        PlaceKind.Attended => $"Somebody is at {place.Machine}",
        PlaceKind.Unattended => $"Nobody is at {place.Machine}",
        PlaceKind.Tool => $"{place.Tool} is free",
        PlaceKind.Equipped => $"{place.Job} has its tools for {Numbers.Step(place.Index)}",
        PlaceKind.Loaded => $"{place.Machine} is loaded",
        _ => $"{place.Machine} is under repair",
    };

    public NetPlace? Find(string id) => positions.TryGetValue(id, out var position) ? places[position] : null;

    /// <summary>The place's position in the net; unknown places come last.</summary>
    public int Position(string id) => positions.GetValueOrDefault(id, int.MaxValue);
}
