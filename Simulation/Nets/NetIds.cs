using System.Globalization;
using PetNMA.Shared.Nets;

namespace PetNMA.Simulation.Nets;

/// <summary>Names nodes by the user's ids, so that a node keeps its name when other jobs come and go.</summary>
internal static class NetIds
{
    public static string OfPlace(PetriNet net, int place)
    {
        var node = net.Places[place];
        return node.Kind switch
        {
            PlaceKind.Available => $"available_{net.Shop.Jobs[node.Job].Id}",
            PlaceKind.Waiting => $"waiting_{Way(net, net.LinkOfWaitingPlace(place))}",
            PlaceKind.InProcess => $"process_{Step(net, node.Operation)}_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Completed => $"completed_{net.Shop.Jobs[node.Job].Id}",
            PlaceKind.Free => $"free_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Setup => $"setup_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.OnShift => $"onShift_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.OffShift => $"offShift_{net.Shop.Machines[node.Machine].Id}",
            PlaceKind.Transit => $"transit_{Way(net, place - net.PlaceOf(net.Depart(0)))}",
            _ => $"repair_{net.Shop.Machines[node.Machine].Id}",
        };
    }

    public static string OfTransition(PetriNet net, int transition)
    {
        var node = net.Transitions[transition];
        var machine = node.Machine < 0 ? null : net.Shop.Machines[node.Machine].Id;
        return node.Kind switch
        {
            TransitionKind.Start => $"start_{Step(net, node.Operation)}_{machine}",
            TransitionKind.End => $"end_{Step(net, node.Operation)}_{machine}",
            TransitionKind.Fail => $"fail_{Step(net, node.Operation)}_{machine}",
            TransitionKind.Repair => $"repaired_{machine}",
            TransitionKind.StartSetup => $"startSetup_{machine}",
            TransitionKind.EndSetup => $"endSetup_{machine}",
            TransitionKind.FailSetup => $"failSetup_{machine}",
            TransitionKind.Close => $"close_{machine}",
            TransitionKind.Open => $"open_{machine}",
            TransitionKind.Depart => $"depart_{Way(net, net.LinkOfTrip(transition))}",
            TransitionKind.Arrive => $"arrive_{Way(net, net.LinkOfTrip(transition))}",
            _ => $"failIdle_{machine}",
        };
    }

    public static NetDescription Describe(PetriNet net)
    {
        var shop = net.Shop;
        var placeIds = Enumerable.Range(0, net.Places.Length).Select(place => OfPlace(net, place)).ToArray();
        var places = net.Places.Select((node, place) => new NetPlace(
            placeIds[place],
            node.Kind,
            node.Job < 0 ? null : shop.Jobs[node.Job].Id,
            node.Operation < 0 ? null : shop.IndexOf(node.Operation),
            node.Machine < 0 ? null : shop.Machines[node.Machine].Id,
            node.Kind == PlaceKind.InProcess || node.Delay > SimTime.Zero ? node.Delay.Units : null));
        var transitions = net.Transitions.Select((node, transition) => new NetTransition(
            OfTransition(net, transition),
            node.Kind,
            node.Operation < 0 ? null : shop.Jobs[shop.JobOf(node.Operation)].Id,
            node.Operation < 0 ? null : shop.IndexOf(node.Operation),
            node.Machine < 0 ? null : shop.Machines[node.Machine].Id,
            IdsOf(net.InputsOf(node)),
            IdsOf(net.OutputsOf(node))));
        return new NetDescription([.. places], [.. transitions]);

        string[] IdsOf(ReadOnlySpan<Arc> arcs) => [.. arcs.ToArray().SelectMany(arc => Enumerable.Repeat(placeIds[arc.Place], arc.Weight))];
    }

    // Only where branches join does a link need to say where it comes from.
    private static string Way(PetriNet net, int link) =>
        net.Shop.Precedence.Links[link] is var (from, to) && from >= 0 && net.Shop.Precedence.LinksTo(to).Length > 1
        ? $"{Step(net, to)}_after_{Step(net, from)}"
        : Step(net, to);

    // Underscores in a job's id are doubled, or job "A_1" step 0 on "M" and job "A" step 1 on "0_M" would share a name.
    private static string Step(PetriNet net, int operation) => string.Create(
        CultureInfo.InvariantCulture,
        $"{net.Shop.Jobs[net.Shop.JobOf(operation)].Id.Replace("_", "__", StringComparison.Ordinal)}_{net.Shop.IndexOf(operation)}");
}
